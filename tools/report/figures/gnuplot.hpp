#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "tools/report/charts/lettering.hpp"
#include "tools/report/report.hpp"

namespace sparsecube::report {

/// A journal's column and its page, 8.5 and 17.5 cm. At that size the letters have 7.5 points.
inline constexpr int column_width = 386, page_width = 794;
inline constexpr double pixels_per_inch = 115.2;

/// A figure as gnuplot's commands, for any terminal.
struct Drawing {
  std::string name;  ///< of its files, without the extension
  int width = page_width;
  int height = 480;
  std::string commands;
  std::string csv;          ///< what it shows
  std::string description;  ///< stored in the SVG file, and not drawn
};

/// Any text as a string in gnuplot's language, in which no character has a meaning but a line's
/// end.
std::string gnuplot_string(std::string_view text);

/// Lower-case letters, digits and dots with hyphens between them, for a file's name.
std::string slug(std::string_view text);

/// Writes figures/NAME.svg, .pdf and .csv with one gnuplot process. What goes wrong becomes a
/// warning, and then nothing is written.
void write_figures(const std::filesystem::path& folder, const std::vector<Drawing>& drawings,
                   ReportOutcome& outcome);

}  // namespace sparsecube::report
