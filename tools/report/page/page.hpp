#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tools/report/charts/chart.hpp"
#include "tools/report/traced_runs.hpp"

namespace sparsecube::report {

/// report.html. `figures` says which files of figures and tables there are, and what went wrong so
/// far.
std::string page_text(const StudyResult& study, const std::vector<Run>& runs,
                      const std::vector<Section>& sections, const std::vector<TracedRun>& traced,
                      const ReportOutcome& figures);

/// A finished chart, as the page's `drawChart` takes it.
std::string chart_text(const Chart& chart);
std::string sections_text(const std::vector<Section>& sections);

/// One traced run, in the JSON that the page holds.
std::string trace_text(const TracedRun& traced);

/// page.html with its style and scripts, as cmake/parts/Report.cmake embeds it.
extern const std::string_view page_template;

}  // namespace sparsecube::report
