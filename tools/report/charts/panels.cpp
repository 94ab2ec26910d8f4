#include "tools/report/charts/panels.hpp"

#include <algorithm>
#include <cmath>

#include "tools/report/charts/axes.hpp"
#include "tools/report/charts/lettering.hpp"

namespace sparsecube::report {
namespace {

constexpr std::size_t most_joined_curves = 4;
/// As a share of the axis.
constexpr double least_final_gap = 0.04;

double value_at(const Axis& axis, double share) {
  if (axis.scale == Scale::log) return axis.low * std::pow(axis.high / axis.low, share);
  return axis.low + share * (axis.high - axis.low);
}

/// Adds the part of a straight guide that lies within the panel.
void add_clipped(Panel& panel, Series line) {
  if (line.points.size() != 2) return panel.series.push_back(std::move(line));
  const auto place = [&](const Point& p) {
    return std::array{share_of(panel.x, p.x), share_of(panel.y, p.y)};
  };
  const std::array start = place(line.points[0]);
  const std::array end = place(line.points[1]);
  std::array part{0.0, 1.0};
  for (const int k : {0, 1}) {
    if (start[k] == end[k]) {
      if (start[k] < 0 || start[k] > 1) return;
      continue;
    }
    const double enters = start[k] / (start[k] - end[k]);
    const double leaves = (start[k] - 1) / (start[k] - end[k]);
    part = {std::max(part[0], std::min(enters, leaves)),
            std::min(part[1], std::max(enters, leaves))};
  }
  if (!(part[0] < part[1])) return;
  for (const int k : {0, 1}) {
    line.points[k].x = value_at(panel.x, std::lerp(start[0], end[0], part[k]));
    line.points[k].y = value_at(panel.y, std::lerp(start[1], end[1], part[k]));
  }
  panel.series.push_back(std::move(line));
}

void fit_own_axes(Panel& panel) {
  Axis x = panel.x;
  Axis y = panel.y;
  x.low = x.high = y.low = y.high = missing;
  fit_axes(x, y, panel.series);
  if (x.per_panel) panel.x = std::move(x);
  if (y.per_panel) panel.y = std::move(y);
}

/// Keeps every second tick, or every third, until each has the room that `needed` asks for.
void thin(Axis& axis, double pixels, double (*needed)(const Tick&, const Tick&)) {
  if (axis.scale == Scale::categories) return;
  const auto has_room = [&](const Tick& a, const Tick& b) {
    return pixels * (share_of(axis, b.value) - share_of(axis, a.value)) >= needed(a, b);
  };
  const std::vector<Tick> all = std::exchange(axis.ticks, {});
  if (axis.ticks_at_points || axis.scale == Scale::log) {
    // These are unevenly spaced, so each is judged alone.
    for (const Tick& tick : all) {
      if (axis.ticks.empty() || has_room(axis.ticks.back(), tick)) axis.ticks.push_back(tick);
    }
    const bool is_by_steps = !axis.ticks_at_points && axis.high > 7 * axis.low;
    if (!is_by_steps || axis.ticks.size() == all.size()) return;
    std::vector<Tick> decades = all;
    std::erase_if(decades, [](const Tick& tick) {
      return std::abs(std::remainder(std::log10(tick.value), 1)) > 1e-9;
    });
    if (decades.size() > 1 && decades.size() < all.size()) axis.ticks = decades;
    return;
  }
  for (std::size_t stride = 1; stride <= all.size(); ++stride) {
    axis.ticks.clear();
    for (std::size_t k = 0; k < all.size(); k += stride) axis.ticks.push_back(all[k]);
    if (std::ranges::adjacent_find(axis.ticks, std::not_fn(has_room)) == axis.ticks.end()) return;
  }
}

/// Whether one stays on its side of the other after their start, and they end well apart.
bool keep_apart(const Series& a, const Series& b, const Axis& y) {
  if (!std::ranges::equal(a.points, b.points, {}, &Point::x, &Point::x)) return false;
  bool above = true;
  bool below = true;
  for (std::size_t k = a.points[0].y == b.points[0].y ? 1 : 0; k < a.points.size(); ++k) {
    const double gap = k + 1 == a.points.size() ? least_final_gap : 0;
    above = above && share_of(y, a.points[k].low) - share_of(y, b.points[k].high) > gap;
    below = below && share_of(y, b.points[k].low) - share_of(y, a.points[k].high) > gap;
  }
  return above || below;
}

}  // namespace

std::vector<Panel> panels_of(const Chart& chart) {
  const auto is_shared = [](const Series& s) { return s.mark == Mark::guide && s.panel.empty(); };
  std::vector<Panel> panels;
  for (const Series& series : chart.series) {
    if (series.points.empty() || is_shared(series)) continue;
    auto panel = std::ranges::find(panels, series.panel, &Panel::name);
    if (panel == panels.end()) panel = panels.insert(panel, {series.panel, chart.x, chart.y});
    panel->series.push_back(series);
  }
  if (panels.empty()) panels.push_back({"", chart.x, chart.y});
  for (Panel& panel : panels) {
    if (panels.size() > 1) fit_own_axes(panel);
    for (const Series& series : chart.series) {
      if (is_shared(series)) add_clipped(panel, series);
    }
  }
  return panels;
}

void thin_ticks(Panel& panel, double width, double height) {
  thin(panel.x, width, [](const Tick& a, const Tick& b) {
    return (text_width(a.text) + text_width(b.text)) / 2 + 6;
  });
  thin(panel.y, height, [](const Tick&, const Tick&) { return line_height + 1; });
}

void join_panels_if_apart(Chart& chart) {
  const std::vector<Series>& all = chart.series;
  if (all.size() < 2 || all.size() > most_joined_curves) return;
  for (std::size_t k = 0; k < all.size(); ++k) {
    if (all[k].mark != Mark::line || !all[k].name.empty()) return;
    for (std::size_t other = 0; other < k; ++other) {
      if (!keep_apart(all[k], all[other], chart.y)) return;
    }
  }
  for (std::size_t k = 0; k < all.size(); ++k) {
    Series& series = chart.series[k];
    series.subject = series.name = std::exchange(series.panel, "");
    series.in_legend = true;
    restyle(series, k);
  }
}

}  // namespace sparsecube::report
