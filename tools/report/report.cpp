#include "tools/report/report.hpp"

#include "tools/problems/files.hpp"
#include "tools/report/figures/drawings.hpp"
#include "tools/report/page/page.hpp"
#include "tools/report/study/topics.hpp"
#include "tools/report/traced_runs.hpp"

namespace sparsecube {

ReportOutcome write_report(const std::filesystem::path& folder) {
  const report::Results results = report::read_results(folder / "results.json");
  std::vector<report::Section> sections = report::sections_of(results);
  report::TracedRuns traced = report::read_traced_runs(folder, results);

  ReportOutcome outcome{.warnings = traced.warnings};
  std::vector<report::Drawing> drawings = report::draw_charts(sections);
  drawings.insert(drawings.end(), traced.drawings.begin(), traced.drawings.end());
  report::write_figures(folder, drawings, outcome);

  write_file(folder / "report.html", report::page_text(results, sections, traced.runs, outcome));
  outcome.files.emplace_back("report.html");
  return outcome;
}

}  // namespace sparsecube
