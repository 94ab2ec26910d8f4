#include "tools/report/charts/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/report/charts/axes.hpp"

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
  for (Series& series : chart.series) {
    const Axis& spread = series.mark == Mark::bars ? chart.x : chart.y;
    std::erase_if(series.points,
                  [&](auto& p) { return !can_show(chart.x, p.x) || !can_show(chart.y, p.y); });
    for (Point& point : series.points) {
      if (!can_show(spread, point.low) || !can_show(spread, point.high)) {
        point.low = point.high = point.y;
      }
    }
  }
  std::erase_if(chart.series, [](const Series& series) { return series.points.empty(); });
}

void fit_axes(Chart& chart) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Series& series : chart.series) {
    std::vector<double>& spread = series.mark == Mark::bars ? xs : ys;
    for (const Point& point : series.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
      spread.insert(spread.end(), {point.low, point.high});
    }
  }
  fit_axis(chart.x, std::move(xs));
  fit_axis(chart.y, std::move(ys));
}

/// One entry explains all hollow symbols, and one all crosses.
void complete_legend(Chart& chart) {
  Series crosses{"exceeds a node's memory", Mark::crosses, "#000000"};
  bool has_published = false;
  for (Series& series : chart.series) {
    has_published = has_published || series.mark == Mark::published;
    if (series.mark == Mark::published || series.name.empty()) series.in_legend = false;
    for (const Point& point : series.points) {
      if (point.exceeds_memory) crosses.points.push_back(point);
    }
  }
  if (has_published) chart.series.push_back({"published (hollow)", Mark::published});
  if (!crosses.points.empty()) chart.series.push_back(std::move(crosses));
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
  return {std::move(name), mark, series_colours[place % series_colours.size()],
          static_cast<int>(place % series_shapes)};
}

void add_diagonal(Chart& chart, const std::string& name, double slope) {
  const double from = std::max(chart.x.low, chart.y.low / slope);
  const double to = std::min(chart.x.high, chart.y.high / slope);
  if (from >= to) return;
  const auto at = [&](double x) { return Point{x, slope * x, slope * x, slope * x}; };
  chart.series.push_back({name, Mark::guide, "#777777", 0, {at(from), at(to)}});
}

bool finish(Chart& chart, const Runs& runs) {
  for (Series& series : chart.series) {
    const bool by_problem = series.mark == Mark::dots && chart.x.scale == Scale::categories;
    if (series.mark == Mark::line || by_problem) series.points = averaged(std::move(series.points));
  }
  drop_what_cannot_be_shown(chart);
  if (chart.series.empty()) return false;
  fit_axes(chart);
  complete_legend(chart);
  const bool has_band = std::any_of(chart.series.begin(), chart.series.end(), [](auto& series) {
    return series.mark != Mark::bars && std::any_of(series.points.begin(), series.points.end(),
                                                    [](auto& p) { return p.low < p.high; });
  });
  const bool is_uncertain =
      std::ranges::any_of(runs, [](const Run* run) { return !!run->time_range; });
  const char* band = is_uncertain ? "range: 10th to 90th percentile over plausible machines"
                                  : "mean and range over seeds";
  chart.note = listed({chart.note, has_band ? band : "",
                       caution(runs, &Run::is_measured, "measured on MPI, not simulated"),
                       caution(runs, &Run::is_unchecked, "timed only, not checked")});
  return true;
}

void add_chart(View& view, Chart chart, const Runs& runs) {
  if (finish(chart, runs)) view.charts.push_back(std::move(chart));
}

}  // namespace sparsecube::report
