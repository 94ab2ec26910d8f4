#include "tools/report/report.hpp"

#include "tools/problems/files.hpp"
#include "tools/report/charts/topics.hpp"
#include "tools/report/figures/drawings.hpp"
#include "tools/report/page/page.hpp"
#include "tools/report/print/print.hpp"
#include "tools/report/traced_runs.hpp"

namespace sparsecube {

ReportOutcome write_report(const StudyResult& study, const std::filesystem::path& folder,
                           const std::filesystem::path& out) {
  const std::vector<report::Run> runs = report::labelled(study.runs);
  std::vector<report::Section> sections = report::sections_of(study, runs);
  report::TracedRuns traced = report::read_traced_runs(folder, runs);

  ReportOutcome outcome{.warnings = traced.warnings};
  report::name_files(sections);
  std::vector<report::Drawing> drawings = std::move(traced.drawings);
  for (const report::Chart* chart : report::charts_in(sections)) {
    if (!chart->name.empty()) drawings.push_back(report::draw_chart(*chart));
  }
  report::write_figures(out, drawings, outcome);

  std::vector<report::Table> tables{report::run_table(runs), report::failure_table(runs),
                                    report::warning_table(runs)};
  for (const report::Section& section : sections) {
    tables.insert(tables.end(), section.tables.begin(), section.tables.end());
  }
  for (const report::Table& table : tables) {
    if (!table.rows.empty()) report::write_table(out, table.name, table, outcome);
  }

  write_file(out / "report.html", report::page_text(study, runs, sections, traced.runs, outcome));
  outcome.files.emplace_back("report.html");
  return outcome;
}

std::string report_page(const StudyResult& study, const std::filesystem::path& folder) {
  std::vector<report::Run> runs = report::labelled(study.runs);
  const report::TracedRuns traced = report::read_traced_runs(folder, runs);
  for (report::Run& run : runs) run.files.clear();
  return report::page_text(study, runs, report::sections_of(study, runs), traced.runs,
                           {.warnings = traced.warnings});
}

std::string report_sections(const StudyResult& study) {
  return report::sections_text(report::sections_of(study, report::labelled(study.runs)));
}

}  // namespace sparsecube
