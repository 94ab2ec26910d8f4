#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tools/report/figures/drawings.hpp"

namespace sparsecube::report {
namespace {

/// Every run waits for its figures. Beyond this many, a topic draws only its first view.
constexpr std::size_t enough_figures = 150;
constexpr std::size_t longest_label = 60;
constexpr std::size_t longest_title = 84;
constexpr int pixels_per_character = 8;

/// gnuplot's filled circle, square, triangle, diamond and inverted triangle. Hollow is one less.
constexpr std::array<int, series_shapes> filled_symbols{7, 5, 9, 13, 11};

/// The parts of a `plot` command, and the data that follows it.
struct Plot {
  std::string parts;
  std::string data;

  void add(const Series& series, const std::string& style, bool titled) {
    const std::string title = titled && series.in_legend
                                  ? "title " + gnuplot_string(shortened(series.name, longest_label))
                                  : "notitle";
    parts += fmt::format("{}{} {} lc rgb '{}' {}", parts.empty() ? "plot " : ", ",
                         series.points.empty() ? "keyentry" : "'-' using",
                         series.points.empty() ? style.substr(style.find("with")) : style,
                         series.colour, title);
    if (series.points.empty()) return;
    for (const Point& p : series.points)
      data += fmt::format("{} {} {} {}\n", p.x, p.y, p.low, p.high);
    data += "e\n";
  }
};

void plot_series(Plot& plot, const Series& series) {
  const int symbol = filled_symbols[series.shape];
  const bool spreads = std::any_of(series.points.begin(), series.points.end(),
                                   [](const Point& point) { return point.low < point.high; });
  switch (series.mark) {
    case Mark::line:
      if (spreads)
        plot.add(series, "1:3:4 with filledcurves fs transparent solid 0.2 noborder", false);
      return plot.add(series, fmt::format("1:2 with linespoints lw 1.6 pt {} ps 0.6", symbol),
                      true);
    case Mark::curve:
      return plot.add(series, fmt::format("1:2 with lines lw 2 dt {}", series.shape + 1), true);
    case Mark::dots:
      if (spreads) plot.add(series, "1:2:3:4 with yerrorbars pt 0", false);
      return plot.add(series, fmt::format("1:2 with points pt {} ps 0.7", symbol), true);
    case Mark::published:
      return plot.add(series, fmt::format("1:2 with points lw 1.2 pt {} ps 1.2", symbol - 1), true);
    case Mark::guide:
      return plot.add(series, "1:2 with lines dt 2", true);
    case Mark::crosses:
      return plot.add(series, "1:2 with points pt 2 ps 1.2", true);
    case Mark::bars:
      return plot.add(series, "3:2:3:4:($2-0.38):($2+0.38) with boxxyerror fs solid noborder",
                      true);
  }
}

int width_of(const std::string& label) {
  return pixels_per_character * static_cast<int>(std::min(label.size(), longest_label));
}

Drawing draw_chart(const Chart& chart, const std::string& heading) {
  Drawing drawing{chart.name, 600, 480};
  Plot plot;
  int legend_width = 0;
  for (const Series& series : chart.series) {
    plot_series(plot, series);
    if (series.in_legend) legend_width = std::max(legend_width, 50 + width_of(series.name));
  }
  int label_width = 0;
  for (const Tick& tick : chart.y.ticks) label_width = std::max(label_width, width_of(tick.text));
  drawing.width += legend_width + label_width;
  const bool has_bars = chart.y.scale == Scale::categories;
  if (has_bars) {
    const std::size_t rows = std::max(chart.y.ticks.size(), chart.series.size());
    drawing.height = 170 + 22 * static_cast<int>(rows);
  }
  std::string title;
  for (const std::string& line : {heading, listed({chart.title, chart.subtitle}), chart.note}) {
    if (!line.empty()) title += (title.empty() ? "" : "\n") + shortened(line, longest_title);
  }
  drawing.commands = fmt::format(
      "set title {}\nset border 3\nset tics nomirror out scale 0.6,0\n"
      "set grid {} lc rgb '#dddddd' dt 1\nset key outside right top Left reverse samplen 2\n"
      "{}{}{}\n{}",
      gnuplot_string(title), has_bars ? "xtics" : "xtics ytics", axis_commands("x", chart.x),
      axis_commands("y", chart.y), plot.parts, plot.data);
  return drawing;
}

std::string unused_name(const std::string& wanted, std::set<std::string>& used) {
  std::string name = wanted;
  for (int copy = 2; !used.insert(name).second; ++copy) name = fmt::format("{}-{}", wanted, copy);
  return name;
}

}  // namespace

std::string axis_commands(const std::string& name, const Axis& axis) {
  std::string ticks;
  for (const Tick& tick : axis.ticks) {
    std::string format;  // gnuplot reads a tick's label as one
    for (const char c : shortened(tick.text, longest_label)) format.append(c == '%' ? 2 : 1, c);
    ticks += fmt::format("{}{} {}", ticks.empty() ? "" : ", ", gnuplot_string(format), tick.value);
  }
  const bool has_names = axis.scale == Scale::categories;
  const bool downwards = has_names && name == "y";
  return fmt::format("set {0}range [{1}:{2}]\n{3}set {0}label {4}\nset {0}tics {5} ({6})\n", name,
                     downwards ? axis.high : axis.low, downwards ? axis.low : axis.high,
                     axis.scale == Scale::log ? "set logscale " + name + "\n" : "",
                     gnuplot_string(shortened(axis.label, longest_title)),
                     has_names && name == "x" ? "rotate by 30 right" : "", ticks);
}

std::vector<Drawing> draw_charts(std::vector<Section>& sections) {
  struct Candidate {
    std::size_t rank;  ///< the place of its view in its topic
    const Section* section;
    View* view;
  };
  std::vector<Candidate> candidates;
  for (Section& section : sections) {
    for (Topic& topic : section.topics) {
      for (std::size_t rank = 0; rank < topic.views.size(); ++rank) {
        candidates.push_back({rank, &section, &topic.views[rank]});
      }
    }
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.rank < b.rank; });
  std::vector<Drawing> drawings;
  std::set<std::string> used;
  for (const auto& [rank, section, view] : candidates) {
    const bool drawn = rank == 0 || drawings.size() < enough_figures;
    const std::string prefix = slug(section->name);
    for (Chart& chart : view->charts) {
      const std::string name = prefix + (prefix.empty() ? "" : "-") + slug(chart.name);
      chart.name = drawn ? unused_name(name, used) : "";
      if (drawn) drawings.push_back(draw_chart(chart, section->title));
    }
  }
  return drawings;
}

}  // namespace sparsecube::report
