#pragma once

#include <span>
#include <string_view>

#include "tools/problems/formats/fortran_format.hpp"
#include "tools/problems/formats/rounding.hpp"
#include "tools/problems/text/lines.hpp"

namespace sparsecube {

/// The fields of one array, which starts on the next line.
class FortranFields {
 public:
  /// `what` names the array in messages, as in "row indices".
  FortranFields(Lines& lines, const FortranFormat& format, Count count, std::string_view what)
      : lines_(lines), format_(format), count_(count), what_(what) {}

  std::string_view next();
  double next_real();
  /// The first line on which a number had its decimal point implied, or 0.
  Count implied_point_line() const { return implied_point_line_; }
  /// The decimals that were implied there.
  int implied_decimals() const { return implied_decimals_; }
  /// Of the reals that had neither their point implied nor a scale.
  const WrittenDigits& written() const { return written_; }

 private:
  void start_line();

  Lines& lines_;
  const FortranFormat& format_;
  Count count_;
  std::string_view what_;
  Count taken_ = 0;
  Count implied_point_line_ = 0;
  int implied_decimals_ = 0;
  WrittenDigits written_;
  std::span<const FortranField> left_on_line_;
  FortranField field_;      ///< the last one taken
  std::string_view words_;  ///< that are left, on a line that is read by words
  bool is_spaced_ = false;
};

}  // namespace sparsecube
