#pragma once

#include <vector>

#include "tools/report/charts/chart.hpp"

namespace sparsecube::report {

bool can_show(const Axis& axis, double value);

/// Gives the axis a range around the values, of which there is at least one, and round ticks.
void fit_axis(Axis& axis, std::vector<double> values);

}  // namespace sparsecube::report
