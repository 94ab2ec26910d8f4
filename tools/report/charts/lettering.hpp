#pragma once

#include <string>
#include <string_view>
#include <vector>

/// The room that text takes in a chart, whose letters are DejaVu Sans at 12 pixels.
namespace sparsecube::report {

inline constexpr double line_height = 14;
/// The size of labels and notes, as a share of the other text's.
inline constexpr double small_letters = 11.0 / 12;

/// An estimate in pixels, from a few classes of letters.
double text_width(std::string_view text);

/// One line of at most `most` characters, with the middle of a longer text left out.
std::string shortened(std::string_view text, std::size_t most);

/// Likewise, of at most `width` pixels.
std::string fitted(std::string_view text, double width);

/// The text broken at spaces into at most `most` lines. The last is shortened if need be.
std::vector<std::string> lines_of(std::string_view text, double width, std::size_t most);

}  // namespace sparsecube::report
