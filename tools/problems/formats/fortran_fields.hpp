#pragma once

#include <string_view>

#include "tools/problems/text/lines.hpp"

namespace sparsecube {

/// A Fortran format of one repeated field, such as (16I5) or (1P,4D20.12).
struct FortranFormat {
  int fields = 1;  ///< on a line
  int width = 0;
  int decimals = 0;  ///< implied in a number that has no point
  int scale = 0;     ///< the power of ten that divides a number that has no exponent
};

/// Fails on the current line if `text`, which is without its parentheses, is of another kind.
FortranFormat parse_fortran_format(std::string_view text, const Lines& lines);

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

 private:
  void start_line();

  Lines& lines_;
  FortranFormat format_;
  Count count_;
  std::string_view what_;
  Count taken_ = 0;
  Count implied_point_line_ = 0;
  Count left_on_line_ = 0;
  std::string_view rest_;
  bool is_spaced_ = false;
};

}  // namespace sparsecube
