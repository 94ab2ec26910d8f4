#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/problems/text/source.hpp"

namespace sparsecube {

/// One array in NumPy's .npy format, versions 1 to 3. It refers to `source`.
class NumpyArray {
 public:
  /// Throws InputError if the header is damaged.
  explicit NumpyArray(const Source& source);

  const std::vector<double>& shape() const { return shape_; }
  bool is_by_columns() const { return is_by_columns_; }
  bool is_logical() const { return kind_ == 'b'; }
  bool is_numeric() const { return std::string_view("biufc").find(kind_) != std::string::npos; }

  /// In the order stored. Throws InputError unless all are there, and are real numbers.
  std::vector<double> numbers() const;
  /// Of an array that is one string of ASCII.
  std::string text() const;

 private:
  void read_type(std::string_view type);
  void read_shape(std::string_view sizes);

  const std::string* name_;
  std::string_view data_;
  std::vector<double> shape_;
  char kind_ = '?';
  std::size_t width_ = 0;
  bool is_swapped_ = false;
  bool is_by_columns_ = false;
};

}  // namespace sparsecube
