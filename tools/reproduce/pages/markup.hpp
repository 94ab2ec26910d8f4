#pragma once

#include "tools/report/charts/chart.hpp"
#include "tools/report/report.hpp"
#include "tools/reproduce/paper/summary.hpp"
#include "tools/sweep/output_folder.hpp"

/// The parts that both kinds of page have. All text is escaped here, unless it is called markup.
namespace sparsecube::reproduce {

/// Holds figures/ and tables/, where `sparsecube report` does not replace them.
inline const std::string print_folder = "print/";

std::string page_with(const std::string& title, const std::string& markup);

/// Nothing if there is no text.
std::string paragraph(const std::string& text, const std::string& kind = "");

/// A table that scrolls if the screen is too narrow.
std::string table_markup(const report::Table& table);
/// The figure of that name, or a notice if it is not among the files.
std::string figure_markup(const std::string& name, const std::string& description,
                          const ReportOutcome& printed);
/// Links to the files of a table or figure.
std::string file_links(const std::string& name, const ReportOutcome& printed);

std::string verdict_markup(const Finding& finding);
std::string verdicts_explained();
std::string gaps_markup(const Summary& summary);

/// A row for each comparison. With several papers, the first column names them.
report::Table errors_table(const std::vector<Summary>& papers, bool names_papers);
std::string errors_explained();

/// Moves what was printed among the drafts to its place.
void install(const ReportOutcome& printed, OutputFolder& out);

}  // namespace sparsecube::reproduce
