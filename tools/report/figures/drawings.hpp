#pragma once

#include <string>
#include <vector>

#include "tools/report/charts/chart.hpp"
#include "tools/report/digest/critical_path.hpp"
#include "tools/report/digest/digest.hpp"
#include "tools/report/figures/gnuplot.hpp"

namespace sparsecube::report {

/// Draws the charts under their section's title, and gives each the name of its files. In a large
/// study the later views of each topic get no files, and no name.
std::vector<Drawing> draw_charts(std::vector<Section>& sections);

/// A space-time diagram above the count of busy, overhead and idle nodes, as ParaGraph drew them.
/// It lacks the time axis's length, which `set_time_span` gives.
Drawing draw_period(const sim::Trace& trace, const std::vector<PathStep>& path,
                    const Period& period, const std::string& title);
void set_time_span(Drawing& drawing, double seconds);

/// The commands that set an axis, "x" or "y".
std::string axis_commands(const std::string& name, const Axis& axis);

}  // namespace sparsecube::report
