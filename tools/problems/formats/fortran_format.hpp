#pragma once

#include <string_view>
#include <vector>

#include "tools/problems/text/lines.hpp"

namespace sparsecube {

/// Where a number stands on a line, and how to read it.
struct FortranField {
  std::size_t start = 0;
  std::size_t width = 0;
  int decimals = 0;  ///< implied in a number that has no point
  int scale = 0;     ///< the power of ten that divides a number that has no exponent
};

/// The fields of a format such as (16I5), (1P,4D20.12) or (1X,4(I5,2X)). Fortran starts each line
/// after the first at the format's last group, if it has one.
struct FortranFormat {
  std::vector<FortranField> first_line;
  std::vector<FortranField> later_lines;
};

/// Fails on the current line if `text` is not a format of numbers and gaps.
FortranFormat parse_fortran_format(std::string_view text, const Lines& lines);

}  // namespace sparsecube
