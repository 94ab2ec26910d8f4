#pragma once

#include <string>

#include "tools/report/charts/chart.hpp"

namespace sparsecube::report {

/// Commands that put single things on a figure, at pixels from its top left corner.
struct Canvas {
  double width = 0, height = 0;
  std::string commands;

  /// `style` is gnuplot's, such as "center".
  void text(double x, double y, const std::string& words, const std::string& style);
  void line(double x, double y, double to_x, double to_y, const std::string& style);
  std::string at(double x, double y) const;
};

/// How gnuplot draws a series's line, its symbols and its bars.
std::string line_style(const Series& series);
std::string symbol_style(const Series& series);
/// A colour, and perhaps hatching to go over it.
std::vector<std::string> fill_styles(const Series& series);

inline constexpr const char* small_font = "font ',11'";

/// The entries of a chart's legend and its note, set in rows of one width.
class Legend {
 public:
  Legend(const Chart& chart, double width);
  double height() const { return height_; }
  void draw(Canvas& canvas, double left, double top) const;

 private:
  struct Entry {
    const Series* series;  ///< null for a line of the note
    double x, y;
    std::vector<std::string> lines;
  };
  std::vector<Entry> entries_;
  double height_ = 0;
};

}  // namespace sparsecube::report
