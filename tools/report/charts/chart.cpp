#include "tools/report/charts/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/report/charts/axes.hpp"
#include "tools/report/charts/panels.hpp"

namespace sparsecube::report {
namespace {

/// Turns points with one x, from several seeds, into their mean and a range that covers them
/// or their own ranges, and sorts them.
std::vector<Point> averaged(std::vector<Point> points) {
  std::erase_if(points, [](const Point& p) { return std::isnan(p.x) || std::isnan(p.y); });
  std::stable_sort(points.begin(), points.end(), [](auto& a, auto& b) { return a.x < b.x; });
  for (Point& point : points) {
    if (std::isnan(point.low)) point.low = point.high = point.y;
  }
  std::vector<Point> means;
  for (std::size_t first = 0, last = 0; first < points.size(); first = last) {
    Point mean = points[first];
    for (last = first + 1; last < points.size() && points[last].x == mean.x; ++last) {
      mean.y += points[last].y;
      mean.low = std::min(mean.low, points[last].low);
      mean.high = std::max(mean.high, points[last].high);
      if (mean.label.empty()) mean.label = points[last].label;
      mean.exceeds_memory = mean.exceeds_memory || points[last].exceeds_memory;
    }
    mean.y /= static_cast<double>(last - first);
    if (mean.low < mean.high) {
      const std::string what =
          last - first > 1 ? fmt::format("mean of {} runs", last - first) : mean.remark;
      mean.remark = fmt::format("{}, from {:.4g} to {:.4g}", what, mean.low, mean.high);
    }
    means.push_back(std::move(mean));
  }
  return means;
}

void drop_what_cannot_be_shown(Chart& chart) {
  const Axis& spread = chart.has_rows() ? chart.x : chart.y;
  for (Series& series : chart.series) {
    std::erase_if(series.points,
                  [&](auto& p) { return !can_show(chart.x, p.x) || !can_show(chart.y, p.y); });
    for (Point& point : series.points) {
      if (!can_show(spread, point.low) || !can_show(spread, point.high)) {
        point.low = point.high = chart.has_rows() ? point.x : point.y;
      }
    }
  }
  std::erase_if(chart.series, [](const Series& series) { return series.points.empty(); });
}

/// A lone series of ours is "simulated" beside the published one. Of several, one entry explains
/// all hollow symbols.
void explain_published(Chart& chart, const Runs& runs) {
  const auto is_published = [](const Series& series) { return series.mark == Mark::published; };
  const auto first = std::ranges::find_if(chart.series, is_published);
  if (first == chart.series.end()) return;
  Series entry{"published", Mark::published, first->colour, first->shape};
  entry.subject = first->subject;
  const bool measured = !runs.empty() && runs.front()->is_measured();
  for (Series& series : chart.series) {
    if (series.name.empty() && !is_published(series))
      series.name = measured ? "measured" : "simulated";
    if (!is_published(series)) continue;
    series.in_legend = false;
    if (series.name != first->name) entry = {"published (hollow)", Mark::published};
  }
  chart.series.push_back(std::move(entry));
}

void add_note(Chart& chart, const std::string& note) {
  chart.note += (chart.note.empty() || note.empty() ? "" : "; ") + note;
}

/// In each panel, writes our error beside the published point that we miss by the most.
void label_misses(Chart& chart) {
  if (chart.has_rows() || chart.x.scale == Scale::categories) return;
  std::map<std::string, std::pair<double, Point*>> worst;
  for (Series& published : chart.series) {
    if (published.mark != Mark::published) continue;
    const auto own = std::ranges::find_if(chart.series, [&](const Series& series) {
      return series.mark == Mark::line && series.panel == published.panel &&
             series.colour == published.colour && series.shape == published.shape;
    });
    if (own == chart.series.end()) continue;
    for (Point& point : published.points) {
      const auto ours = std::ranges::find(own->points, point.x, &Point::x);
      if (ours == own->points.end() || !(point.y > 0)) continue;
      const double error = ours->y / point.y - 1;
      auto& [largest, place] = worst[published.panel];
      if (std::abs(error) <= std::max(large_error, std::abs(largest))) continue;
      largest = error;
      place = &point;
    }
  }
  std::erase_if(worst, [](const auto& panel) { return panel.second.second == nullptr; });
  for (const auto& [panel, miss] : worst) {
    if (miss.second->label.empty()) miss.second->label = fmt::format("{:+.0f}%", 100 * miss.first);
  }
  if (worst.empty()) return;
  add_note(chart, fmt::format("labelled: our largest error, if over {:.0f}%", 100 * large_error));
}

void mark_what_exceeds_memory(Chart& chart) {
  for (std::size_t k = 0, count = chart.series.size(); k < count; ++k) {
    Series crosses{.name = "exceeds a node's memory",
                   .mark = Mark::crosses,
                   .colour = "#444444",
                   .panel = chart.series[k].panel};
    for (const Point& point : chart.series[k].points) {
      if (point.exceeds_memory) crosses.points.push_back({point.x, point.y, point.low, point.high});
    }
    if (!crosses.points.empty()) chart.series.push_back(std::move(crosses));
  }
}

void complete_legend(Chart& chart, const Runs& runs) {
  explain_published(chart, runs);
  mark_what_exceeds_memory(chart);
  std::set<std::pair<std::string, Mark>> explained;
  for (Series& series : chart.series) {
    series.in_legend = series.in_legend && !series.name.empty() &&
                       explained.emplace(series.name, series.mark).second;
  }
}

/// It takes a line through two points, or two dots or bars.
bool compares_anything(const Chart& chart) {
  std::size_t singles = 0;
  for (const Series& series : chart.series) {
    if (series.mark == Mark::dots || series.mark == Mark::bars) singles += series.points.size();
    if ((series.mark == Mark::line || series.mark == Mark::curve) && series.points.size() > 1)
      return true;
  }
  return singles > 1;
}

Series guide(const std::string& name, const Point& from, const Point& to) {
  return {name, Mark::guide, "#a0a0a0", 0, {from, to}, !name.empty()};
}

std::string caution(const Runs& runs, bool (RunResult::*applies)() const, const char* text) {
  const std::size_t count = those_of(runs, applies).size();
  if (count == 0) return "";
  return count == runs.size() ? text : fmt::format("{} of {} runs {}", count, runs.size(), text);
}

}  // namespace

double Axis::category(const std::string& name) {
  for (const Tick& tick : ticks) {
    if (tick.text == name) return tick.value;
  }
  ticks.push_back({static_cast<double>(ticks.size()), name});
  return ticks.back().value;
}

Series styled(std::string name, Mark mark, std::size_t place) {
  Series series{std::move(name), mark};
  series.subject = series.name;
  restyle(series, place);
  return series;
}

void restyle(Series& series, std::size_t place) {
  series.colour = series_colours[place % series_colours.size()];
  series.shape = static_cast<int>(place % series_shapes);
  series.dash = static_cast<int>(place % series_dashes);
}

void add_level(Chart& chart, const std::string& name, double value) {
  const Axis& axis = chart.has_rows() ? chart.x : chart.y;
  if (value < axis.low || value > axis.high) return;
  chart.series.push_back(
      chart.has_rows()
          ? guide(name, {value, chart.y.low, value, value}, {value, chart.y.high, value, value})
          : guide(name, {chart.x.low, value, value, value}, {chart.x.high, value, value, value}));
}

void add_diagonal(Chart& chart, const std::string& name, double slope) {
  const double from = std::max(chart.x.low, chart.y.low / slope);
  const double to = std::min(chart.x.high, chart.y.high / slope);
  if (from >= to) return;
  const auto at = [&](double x) { return Point{x, slope * x, slope * x, slope * x}; };
  chart.series.push_back(guide(name, at(from), at(to)));
}

void turn_into_rows(Chart& chart) {
  std::swap(chart.x, chart.y);
  for (Series& series : chart.series) {
    for (Point& point : series.points) std::swap(point.x, point.y);
  }
}

bool finish(Chart& chart, const Runs& runs) {
  for (Series& series : chart.series) {
    const bool by_problem = series.mark == Mark::dots && chart.x.scale == Scale::categories;
    if (series.mark == Mark::line || by_problem) series.points = averaged(std::move(series.points));
  }
  drop_what_cannot_be_shown(chart);
  if (chart.series.empty()) return false;
  fit_axes(chart.x, chart.y, chart.series);
  label_misses(chart);
  complete_legend(chart, runs);
  const bool has_band = std::any_of(chart.series.begin(), chart.series.end(), [](auto& series) {
    return series.mark != Mark::bars && std::any_of(series.points.begin(), series.points.end(),
                                                    [](auto& p) { return p.low < p.high; });
  });
  const bool is_uncertain =
      std::ranges::any_of(runs, [](const Run* run) { return !!run->time_range; });
  const char* band = is_uncertain ? "range: 10th to 90th percentile over plausible machines"
                                  : "mean and range over seeds";
  add_note(chart, has_band ? band : "");
  add_note(chart, caution(runs, &Run::is_measured, "measured on MPI, not simulated"));
  add_note(chart, caution(runs, &Run::is_unchecked, "timed only, not checked"));
  return true;
}

Chart* add_chart(View& view, Chart chart, const Runs& runs) {
  if (!finish(chart, runs) || !compares_anything(chart)) return nullptr;
  join_panels_if_apart(chart);
  return &view.charts.emplace_back(std::move(chart));
}

}  // namespace sparsecube::report
