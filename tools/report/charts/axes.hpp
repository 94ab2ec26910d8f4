#pragma once

#include <vector>

#include "tools/report/charts/chart.hpp"

namespace sparsecube::report {

bool can_show(const Axis& axis, double value);

/// Gives the axes ranges around the points, of which there is at least one, and round ticks.
void fit_axes(Axis& x, Axis& y, const std::vector<Series>& all);

/// Where a value lies: 0 at the axis's low end, and 1 at its high end.
double share_of(const Axis& axis, double value);

}  // namespace sparsecube::report
