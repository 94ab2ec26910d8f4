#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "tools/report/charts/axes.hpp"
#include "tools/report/charts/lettering.hpp"
#include "tools/report/charts/panels.hpp"
#include "tools/report/figures/canvas.hpp"
#include "tools/report/figures/drawings.hpp"
#include "tools/report/print/print.hpp"

namespace sparsecube::report {
namespace {

constexpr int most_name_lines = 3;
constexpr double widest_slanted_name = 130;
constexpr double tick_room = 8;

/// The parts of a `plot` command, and the data that follows it.
struct Plot {
  std::vector<std::string> parts;
  std::string data;

  void add(const Series& series, const std::string& style) {
    parts.push_back("'-' using " + style);
    for (const Point& p : series.points)
      data += fmt::format("{} {} {} {}\n", p.x, p.y, p.low, p.high);
    data += "e\n";
  }
};

void plot_series(Plot& plot, const Series& series, bool in_rows) {
  const std::string colour = fmt::format("lc rgb '{}'", series.colour);
  if (series.mark == Mark::bars) {
    for (const std::string& style : fill_styles(series)) {
      plot.add(series, "3:2:3:4:($2-0.36):($2+0.36) with boxxyerror " + style);
    }
    return;
  }
  const bool spreads = std::ranges::any_of(series.points, [](auto& p) { return p.low < p.high; });
  if (spreads && series.mark == Mark::line) {
    plot.add(series, "1:3:4 with filledcurves fs transparent solid 0.2 noborder " + colour);
  } else if (spreads && series.mark == Mark::dots) {
    plot.add(series, fmt::format("1:2:3:4 with {}errorbars pt -1 {}", in_rows ? 'x' : 'y', colour));
  }
  const bool is_bare = series.mark == Mark::curve || series.mark == Mark::guide;
  if (is_bare || series.mark == Mark::line)
    plot.add(series, "1:2 with lines " + line_style(series));
  if (!is_bare) plot.add(series, "1:2 with points " + symbol_style(series));
}

/// gnuplot draws the marks, and we write the text, so that it stands alike in SVG and PDF.
std::string axis_commands(char name, const Axis& axis) {
  std::vector<std::string> ticks;
  for (const Tick& tick : axis.ticks) ticks.push_back(fmt::format("'' {}", tick.value));
  const bool downwards = axis.scale == Scale::categories && name == 'y';
  return fmt::format("unset logscale {0}\nset {0}range [{1}:{2}]\n{3}set {0}tics ({4})\n", name,
                     downwards ? axis.high : axis.low, downwards ? axis.low : axis.high,
                     axis.scale == Scale::log ? fmt::format("set logscale {}\n", name) : "",
                     fmt::join(ticks, ", "));
}

/// Where the parts of a figure lie, in pixels.
struct Grid {
  Grid(const Chart& chart, const std::vector<Panel>& panels) {
    const int count = static_cast<int>(panels.size());
    const bool is_wide =
        chart.has_rows() ? count > 1 || !names_fit(panels)
                         : count > static_cast<int>(most_panels) ||
                               (chart.x.scale == Scale::categories && chart.x.ticks.size() > 16);
    if (is_wide) {
      width = page_width;
      row_name_width = 300;
    }
    const double names = measure_names(chart, panels);
    left = (chart.has_rows() ? 2 : line_height + 6) + names + tick_room;
    gap = chart.y.per_panel ? names + tick_room + 8 : 14;
    const auto put_across = [&](int most) {
      down = (count + most - 1) / most;
      across = (count + down - 1) / down;
      panel_width = (width - left - 10 - (across - 1) * gap) / across;
    };
    put_across(is_wide ? 4 : 3);
    const auto is_cramped = [&](const Panel& panel) {
      return panel_width < 90 || text_width(panel.name) > panel_width + 12;
    };
    if (!is_wide && std::ranges::any_of(panels, is_cramped)) put_across(2);
    if (!chart.has_rows())
      panel_height = count == 1 ? 215 : down > 3 ? 88 : std::min(130.0, panel_width);
    for (const Panel& panel : panels) {
      if (panel.name.empty()) continue;
      above = std::max(above, 8 + line_height * std::ssize(name_lines(panel)));
    }
    for (const Tick& tick : chart.x.ticks) {
      if (chart.x.scale != Scale::categories) break;
      below = std::max(below, 22 + 0.72 * std::min(text_width(tick.text), widest_slanted_name));
    }
  }

  std::vector<std::string> name_lines(const Panel& panel) const {
    return lines_of(panel.name, panel_width + 12, most_name_lines);
  }
  double left_of(int panel) const { return left + panel % across * (panel_width + gap); }
  double top_of(int panel) const {
    const int row = panel / across;
    return above + row * (above + panel_height + below);
  }
  double bottom() const { return down * (above + panel_height + below); }

  int across = 1, down = 1;
  double width = column_width, row_name_width = 185;
  double left = 0, gap = 0, panel_width = 0, panel_height = 0;
  double above = 8, below = line_height + tick_room;

 private:
  bool names_fit(const std::vector<Panel>& panels) const {
    return std::ranges::all_of(panels.front().y.ticks, [&](const Tick& tick) {
      return lines_of(tick.text, row_name_width, 2).back().find("…") == std::string::npos;
    });
  }

  /// The width of the text along y. Rows also set the panels' height.
  double measure_names(const Chart& chart, const std::vector<Panel>& panels) {
    double names = 0;
    double pitch = 17;
    for (const Panel& panel : panels) {
      for (const Tick& tick : panel.y.ticks) {
        const std::vector<std::string> lines = lines_of(tick.text, row_name_width, 2);
        for (const std::string& line : lines) names = std::max(names, text_width(line));
        if (lines.size() > 1) pitch = 2 * line_height + 3;
      }
      const auto dots = std::ranges::count(panel.series, Mark::dots, &Series::mark);
      pitch = std::max(pitch, 8.0 + 7.0 * static_cast<double>(dots));
    }
    panel_height = pitch * (chart.y.high - chart.y.low);
    return names;
  }
};

void write_lines(Canvas& canvas, double x, double middle, const std::vector<std::string>& lines,
                 const std::string& style) {
  double y = middle - line_height * static_cast<double>(lines.size() - 1) / 2;
  for (const std::string& line : lines) {
    canvas.text(x, y, line, style);
    y += line_height;
  }
}

void letter_panel(Canvas& canvas, const Panel& panel, const Grid& grid, int place) {
  const double left = grid.left_of(place);
  const double top = grid.top_of(place);
  const auto x_of = [&](double x) { return left + grid.panel_width * share_of(panel.x, x); };
  const auto y_of = [&](double y) {
    const double share = share_of(panel.y, y);
    return top + grid.panel_height * (panel.y.scale == Scale::categories ? share : 1 - share);
  };
  if (!panel.name.empty()) {
    write_lines(canvas, left + grid.panel_width / 2, top - grid.above / 2 + 1,
                grid.name_lines(panel), "center");
  }
  const double under = top + grid.panel_height + tick_room;
  for (const Tick& tick : panel.x.ticks) {
    if (panel.x.scale == Scale::categories) {
      canvas.text(x_of(tick.value), under, fitted(tick.text, widest_slanted_name),
                  "right rotate by 45");
    } else {
      const double x = std::min(x_of(tick.value), grid.width - text_width(tick.text) / 2 - 1);
      canvas.text(x, under + 4, tick.text, "center");
    }
  }
  for (const Tick& tick : panel.y.ticks) {
    if (place % grid.across > 0 && !panel.y.per_panel) break;
    write_lines(canvas, left - tick_room + 2, y_of(tick.value),
                lines_of(tick.text, grid.row_name_width, 2), "right");
  }
  for (const PlacedLabel& label : place_labels(panel, grid.panel_width, grid.panel_height)) {
    const double x = x_of(label.x);
    const double y = y_of(label.y);
    canvas.text(x + label.right, y + label.down, label.text, fmt::format("center {}", small_font));
    if (label.has_leader) {
      canvas.line(x, y, x + label.leader_right, y + label.leader_down, "lw 0.5 lc rgb '#444444'");
    }
  }
}

std::string panel_commands(const Panel& panel, const Grid& grid, int place, double height) {
  Plot plot;
  for (const bool guides : {true, false}) {
    for (const Series& series : panel.series) {
      if ((series.mark == Mark::guide) != guides) continue;
      plot_series(plot, series, panel.y.scale == Scale::categories);
    }
  }
  const double left = grid.left_of(place);
  const double top = grid.top_of(place);
  return fmt::format(
      "set margins at screen {}, at screen {}, at screen {}, at screen {}\n{}{}plot {}\n{}",
      left / grid.width, (left + grid.panel_width) / grid.width,
      1 - (top + grid.panel_height) / height, 1 - top / height, axis_commands('x', panel.x),
      axis_commands('y', panel.y),
      plot.parts.empty() ? "NaN" : fmt::format("{}", fmt::join(plot.parts, ", ")), plot.data);
}

}  // namespace

Drawing draw_chart(const Chart& chart) {
  std::vector<Panel> panels = panels_of(chart);
  const Grid grid(chart, panels);
  constexpr double legend_left = 6;
  const Legend legend(chart, grid.width - legend_left - 6);
  const double legend_top = grid.bottom() + line_height + 8;
  Canvas canvas{grid.width, std::ceil(legend_top + legend.height())};

  const double right = grid.left_of(grid.across - 1) + grid.panel_width;
  const std::string x_label = fitted(chart.x.label, grid.width - 8);
  canvas.text(std::min((grid.left + right) / 2, grid.width - 4 - text_width(x_label) / 2),
              grid.bottom() + line_height / 2 + 1, x_label, "center");
  if (!chart.has_rows()) {
    const std::string y_label = fitted(chart.y.label, canvas.height - 4);
    canvas.text(
        line_height / 2 + 1,
        std::max((grid.above + grid.bottom() - grid.below) / 2, text_width(y_label) / 2 + 2),
        y_label, "center rotate by 90");
  }
  legend.draw(canvas, legend_left, legend_top);

  const bool has_bars = std::ranges::count(chart.series, Mark::bars, &Series::mark) > 0;
  std::string commands = fmt::format(
      "set multiplot\nunset key\nset border 3 lw 0.8\nset tics nomirror out scale 0.5,0\n"
      "set errorbars 0.5\nset grid xtics {} lc rgb '#e6e6e6' lw 0.6 dt 1\n",
      has_bars ? "noytics" : "ytics");
  for (int place = 0; place < std::ssize(panels); ++place) {
    thin_ticks(panels[place], grid.panel_width, grid.panel_height);
    letter_panel(canvas, panels[place], grid, place);
    if (place + 1 == std::ssize(panels)) commands += canvas.commands;
    commands += panel_commands(panels[place], grid, place, canvas.height);
  }
  return {chart.name,
          static_cast<int>(canvas.width),
          static_cast<int>(canvas.height),
          commands + "unset multiplot\n",
          chart_csv(chart),
          chart.subtitle};
}

}  // namespace sparsecube::report
