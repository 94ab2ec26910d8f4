#pragma once

#include <string>
#include <vector>

#include "tools/report/charts/chart.hpp"
#include "tools/report/digest/critical_path.hpp"
#include "tools/report/digest/digest.hpp"
#include "tools/report/figures/gnuplot.hpp"

namespace sparsecube::report {

/// A finished chart, without its title. It takes a journal's column unless it needs the page.
Drawing draw_chart(const Chart& chart);

/// A space-time diagram above the count of busy, overhead and idle nodes, as ParaGraph drew them.
/// It lacks the time axis's length, which `set_time_span` gives.
Drawing draw_period(const sim::Trace& trace, const std::vector<PathStep>& path,
                    const Period& period);
void set_time_span(Drawing& drawing, double seconds);

}  // namespace sparsecube::report
