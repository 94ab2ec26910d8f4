#include "tools/report/charts/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sparsecube::report {
namespace {

constexpr double largest_shown = 1e100;
constexpr std::size_t most_point_ticks = 14;

void add_tick(Axis& axis, double value) {
  const double slack = 1e-9 * std::abs(value);
  if (value + slack < axis.low || value - slack > axis.high) return;
  const bool in_millions = value >= 1e6 && value < 1e8;
  axis.ticks.push_back(
      {value, in_millions ? fmt::format("{:.0f}", value) : fmt::format("{:g}", value + 0.0)});
}

/// 1, 2 or 5 times a power of ten, which cuts the span into at most seven steps.
double round_step(double span) {
  const double power = std::pow(10, std::floor(std::log10(span / 7)));
  for (const double factor : {1, 2, 5}) {
    if (span / (factor * power) <= 7) return factor * power;
  }
  return 10 * power;
}

void add_linear_ticks(Axis& axis) {
  const double step = round_step(axis.high - axis.low);
  const double first = std::floor(axis.low / step);
  for (int k = 0; k <= 9; ++k) add_tick(axis, (first + k) * step);
}

void add_log_ticks(Axis& axis) {
  const double decades = std::log10(axis.high / axis.low);
  if (decades < 0.85) return add_linear_ticks(axis);
  const int stride = static_cast<int>(std::ceil(decades / 7));
  const int first = static_cast<int>(std::floor(std::log10(axis.low) / stride)) * stride;
  for (int exponent = first; exponent <= std::log10(axis.high); exponent += stride) {
    for (const double factor : {1, 2, 5}) {
      if (factor == 1 || decades < 2.7) add_tick(axis, factor * std::pow(10, exponent));
    }
  }
}

void fit_range(Axis& axis, double least, double most) {
  if (axis.scale == Scale::log) {
    const double margin = std::max(1.1, std::pow(most / least, 0.06));
    if (std::isnan(axis.low)) axis.low = least / margin;
    if (std::isnan(axis.high)) axis.high = most * margin;
    return;
  }
  if (std::isnan(axis.low)) axis.low = std::min(0.0, least);
  if (std::isnan(axis.high)) axis.high = most + 0.06 * (most - axis.low);
  if (axis.high - axis.low < 1 / largest_shown) axis.high = axis.low + 1 + std::abs(axis.low);
}

void fit_axis(Axis& axis, std::vector<double> values) {
  if (axis.scale == Scale::categories) {
    axis.low = -0.6;
    axis.high = static_cast<double>(axis.ticks.size()) - 0.4;
    return;
  }
  axis.ticks.clear();
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  fit_range(axis, values.front(), values.back());
  if (axis.ticks_at_points && values.size() <= most_point_ticks) {
    const auto place = [&](double v) { return axis.scale == Scale::log ? std::log(v) : v; };
    const double least_gap = (place(axis.high) - place(axis.low)) / 25;
    for (const double value : values) {
      if (axis.ticks.empty() || place(value) - place(axis.ticks.back().value) >= least_gap) {
        add_tick(axis, value);
      }
    }
  } else if (axis.scale == Scale::log) {
    add_log_ticks(axis);
  } else {
    add_linear_ticks(axis);
  }
}

}  // namespace

bool can_show(const Axis& axis, double value) {
  return std::abs(value) < largest_shown && (axis.scale != Scale::log || value > 1 / largest_shown);
}

void fit_axes(Axis& x, Axis& y, const std::vector<Series>& all) {
  std::vector<double> xs;
  std::vector<double> ys;
  std::vector<double>& spread = y.scale == Scale::categories ? xs : ys;
  for (const Series& series : all) {
    for (const Point& point : series.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
      spread.insert(spread.end(), {point.low, point.high});
    }
  }
  fit_axis(x, std::move(xs));
  fit_axis(y, std::move(ys));
}

double share_of(const Axis& axis, double value) {
  if (axis.scale == Scale::log) return std::log(value / axis.low) / std::log(axis.high / axis.low);
  return (value - axis.low) / (axis.high - axis.low);
}

}  // namespace sparsecube::report
