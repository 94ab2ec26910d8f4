#include "tools/report/figures/canvas.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tools/report/charts/lettering.hpp"
#include "tools/report/figures/gnuplot.hpp"

namespace sparsecube::report {
namespace {

/// gnuplot's filled circle, square, triangle, diamond and inverted triangle. Hollow is one less.
constexpr std::array<int, series_shapes> filled_symbols{7, 5, 9, 13, 11};
constexpr std::array<double, series_shapes> symbol_sizes{1, 0.92, 1.2, 1.2, 1.2};
constexpr std::array<const char*, series_dashes> dashes{
    "solid", "(7,4)", "(2,3)", "(8,3,2,3)", "(14,4)", "(8,3,2,3,2,3)", "(2,7)", "(4,2)"};
/// Upward, downward and crossed lines.
constexpr std::array<int, series_shapes> hatches{0, 4, 5, 1, 6};

bool has_line(const Series& series) {
  return series.mark == Mark::line || series.mark == Mark::curve || series.mark == Mark::guide;
}

double sample_width(const Series& series) {
  return has_line(series) ? 26 : series.mark == Mark::bars ? 20 : 13;
}

void draw_sample(Canvas& canvas, const Series& series, double x, double y) {
  const double width = sample_width(series);
  if (has_line(series)) canvas.line(x, y, x + width, y, line_style(series));
  if (series.mark == Mark::bars) {
    for (const std::string& style : fill_styles(series)) {
      canvas.commands += fmt::format("set object rect from {} to {} {} noclip\n",
                                     canvas.at(x, y + 5.5), canvas.at(x + width, y - 5.5), style);
    }
  } else if (series.mark != Mark::curve && series.mark != Mark::guide) {
    canvas.text(x + width / 2, y, "", "point " + symbol_style(series));
  }
}

}  // namespace

std::string Canvas::at(double x, double y) const {
  return fmt::format("screen {:.5f},{:.5f}", x / width, 1 - y / height);
}

void Canvas::text(double x, double y, const std::string& words, const std::string& style) {
  commands += fmt::format("set label {} at {} front {}\n", gnuplot_string(words), at(x, y), style);
}

void Canvas::line(double x, double y, double to_x, double to_y, const std::string& style) {
  commands += fmt::format("set arrow from {} to {} nohead {}\n", at(x, y), at(to_x, to_y), style);
}

std::string line_style(const Series& series) {
  return fmt::format("lw {} dt {} lc rgb '{}'", series.mark == Mark::guide ? 0.7 : 1.4,
                     dashes[series.dash], series.colour);
}

std::string symbol_style(const Series& series) {
  const bool is_filled = series.mark == Mark::line || series.mark == Mark::dots;
  const int symbol =
      series.mark == Mark::crosses ? 2 : filled_symbols[series.shape] - (is_filled ? 0 : 1);
  return fmt::format("pt {} ps {:.2f} lw 1 lc rgb '{}'", symbol,
                     (is_filled ? 0.62 : 1.05) * symbol_sizes[series.shape], series.colour);
}

std::vector<std::string> fill_styles(const Series& series) {
  const std::string border = "border lc rgb '#333333' lw 0.5";
  std::vector styles{fmt::format("fc rgb '{}' fs solid 1 {}", series.colour, border)};
  if (series.shape > 0 && !series.name.empty()) {
    styles.push_back(fmt::format("fc rgb '#ffffff' fs transparent pattern {} {}",
                                 hatches[series.shape], border));
  }
  return styles;
}

Legend::Legend(const Chart& chart, double width) {
  double x = 0;
  double top = 0;
  for (const Series& series : chart.series) {
    if (!series.in_legend) continue;
    const double indent = sample_width(series) + 5;
    const std::vector<std::string> lines = lines_of(series.name, width - indent, 2);
    const double needed = lines.size() > 1 ? width : indent + text_width(lines.front());
    if (x > 0 && x + needed > width) {
      x = 0;
      top = height_;
    }
    entries_.push_back({&series, x, top, lines});
    x += needed + 13;
    height_ = top + line_height * static_cast<double>(lines.size()) + 2;
  }
  if (chart.note.empty()) return;
  entries_.push_back({nullptr, 0, height_, lines_of(chart.note, width / small_letters, 4)});
  height_ += line_height * static_cast<double>(entries_.back().lines.size());
}

void Legend::draw(Canvas& canvas, double left, double top) const {
  for (const auto& [series, x, y, lines] : entries_) {
    double middle = top + y + line_height / 2;
    if (series) draw_sample(canvas, *series, left + x, middle);
    for (const std::string& words : lines) {
      canvas.text(left + x + (series ? sample_width(*series) + 5 : 0), middle, words,
                  series ? "left" : fmt::format("left {} tc rgb '#444444'", small_font));
      middle += line_height;
    }
  }
}

}  // namespace sparsecube::report
