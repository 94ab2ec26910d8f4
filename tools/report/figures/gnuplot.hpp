#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "tools/report/report.hpp"

namespace sparsecube::report {

/// A figure as gnuplot's commands, for any terminal.
struct Drawing {
  std::string name;  ///< of its files, without the extension
  int width = 720;   ///< in pixels, at 100 to the inch
  int height = 480;
  std::string commands;
};

/// Any text as a string in gnuplot's language, in which no character has a meaning but a line's
/// end.
std::string gnuplot_string(std::string_view text);

/// One line of at most `most` characters, with the middle of a longer text left out.
std::string shortened(std::string_view text, std::size_t most);

/// Lower-case letters, digits and dots with hyphens between them, for a file's name.
std::string slug(std::string_view text);

/// Writes figures/NAME.svg and .pdf with one gnuplot process. What goes wrong becomes a warning.
void write_figures(const std::filesystem::path& folder, const std::vector<Drawing>& drawings,
                   ReportOutcome& outcome);

}  // namespace sparsecube::report
