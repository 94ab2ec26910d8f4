#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "tools/problems/formats/stored_matrix.hpp"

/// What the files of MATLAB, Octave and NumPy have in common: named variables, and raw arrays.
namespace sparsecube {

/// A numeric variable of two dimensions.
struct SavedVariable {
  std::string name;  ///< of a structure's field, such as Problem.A
  bool is_sparse = false;
  double rows = 0;
  double columns = 0;
};

/// The position of the matrix that a file is about: the one called A, else the only sparse one,
/// else the only one. Warns if it passes over another, and throws InputError if it cannot tell.
std::size_t choose_variable(const std::vector<SavedVariable>& variables, const std::string& file,
                            Warnings& warnings);

[[noreturn]] void fail_as_damaged_matrix(const std::string& file, std::string_view cause);

/// Gathers entries, counted from zero. Throws InputError for any that a matrix cannot have.
class SavedMatrix {
 public:
  SavedMatrix(std::string file, double rows, double columns);

  Index rows() const { return rows_; }
  Index columns() const { return columns_; }

  void add(double row, double column, double value);
  /// Refuses a matrix with these imaginary parts, unless they are all zero.
  void require_zeros(std::span<const double> imaginary) const;
  /// Leaves out the zeros.
  void add_dense(std::span<const double> values, bool is_by_columns);
  /// Calls `visit(list, k)` for each of the `items` that `pointers` deals into `lists`.
  void for_each_listed(std::span<const double> pointers, Index lists, std::size_t items,
                       const std::function<void(Index, std::size_t)>& visit) const;

  /// Sums repeated entries. These formats store a pattern as truth values or as ones.
  StoredMatrix finish(bool is_logical, Warnings& warnings) const;

 private:
  std::string file_;
  Index rows_ = 0;
  Index columns_ = 0;
  Count most_entries_;
  std::vector<Entry> entries_;
};

}  // namespace sparsecube
