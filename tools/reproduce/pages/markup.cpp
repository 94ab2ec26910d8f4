#include "tools/reproduce/pages/markup.hpp"

#include <fmt/format.h>

#include "tools/common/html.hpp"
#include "tools/report/print/print.hpp"

namespace sparsecube::reproduce {

extern const std::string_view page_frame;

std::string page_with(const std::string& title, const std::string& markup) {
  return html::filled(page_frame, {{"title", html::escaped(title)}, {"body", markup}});
}

std::string paragraph(const std::string& text, const std::string& kind) {
  if (text.empty()) return "";
  return fmt::format("<p{}>{}</p>\n", kind.empty() ? "" : " class=\"" + kind + '"',
                     html::escaped(text));
}

std::string table_markup(const report::Table& table) {
  return "<div class=\"scrolls\">\n" + report::table_html(table) + "</div>\n";
}

std::string figure_markup(const std::string& name, const std::string& description,
                          const ReportOutcome& printed) {
  const std::string file = "figures/" + name + ".svg";
  if (std::ranges::count(printed.files, file) == 0) {
    return paragraph(printed.warnings.empty() ? "There is nothing to draw, since runs are lacking."
                                              : printed.warnings.back(),
                     "notice");
  }
  return fmt::format("<img src=\"{}{}\" alt=\"{}\">\n", print_folder, file,
                     html::escaped(description));
}

std::string file_links(const std::string& name, const ReportOutcome& printed) {
  const Named<std::string> kinds{
      {".svg", "SVG"}, {".pdf", "PDF"}, {".csv", "CSV"}, {".tex", "LaTeX"}};
  std::string links;
  for (const std::filesystem::path file : printed.files) {
    if (file.stem() != name) continue;
    links += fmt::format(" <a href=\"{}{}\">{}</a>", print_folder, file.string(),
                         kinds.get(file.extension().string()));
  }
  return links.empty() ? "" : "<p class=\"files\">" + links + "</p>\n";
}

std::string verdict_markup(const Finding& finding) {
  if (!finding.holds) return R"(<span class="verdict">Not judged</span>)";
  return fmt::format(R"(<span class="verdict {}">{}{}</span>)", *finding.holds ? "holds" : "fails",
                     *finding.holds ? "Holds" : "Does not hold", finding.close ? " (close)" : "");
}

std::string verdicts_explained() {
  return paragraph(
      "A verdict is that of the simulation. Where a finding does not hold, the fault may be the "
      "paper's or our model's.",
      "caption");
}

std::string gaps_markup(const Summary& summary) {
  if (summary.gaps.empty()) return "";
  std::string items;
  for (const std::string& gap : summary.gaps) items += "<li>" + html::escaped(gap) + "</li>\n";
  return fmt::format(
      "<div class=\"notice gaps\">{} of {} runs gave no figures.\n<ul>\n{}</ul></div>\n",
      summary.lacking, summary.runs, items);
}

report::Table errors_table(const std::vector<Summary>& papers, bool names_papers) {
  using report::Format;
  report::Table table{.columns = {{"Paper"},
                                  {"Compared"},
                                  {"Figures", Format::count},
                                  {"All", Format::percent, "Median error"},
                                  {"Predicted", Format::percent, "Median error"},
                                  {"Speed-ups", Format::percent, "Median error"},
                                  {"Count", Format::count, "Large misses"},
                                  {"Worst", Format::signed_percent, "Large misses", 0}}};
  const auto factor = [](double ratio) { return std::abs(std::log(ratio)); };
  for (const Summary& paper : papers) {
    if (paper.errors.empty()) table.rows.push_back({paper.cited_as, "no figures"});
    for (const Errors& errors : paper.errors) {
      const int misses = large_misses(errors.ratios);
      table.rows.push_back(
          {&errors == &paper.errors.front() ? paper.cited_as : "", errors.title,
           static_cast<double>(errors.ratios.size()), error_size(errors.ratios),
           error_size(errors.predicted), error_size(errors.of_speedups), 1.0 * misses,
           misses > 0 ? std::ranges::max(errors.ratios, {}, factor) - 1 : report::missing});
    }
  }
  if (names_papers) return table;
  table.columns.erase(table.columns.begin());
  for (std::vector<report::Cell>& row : table.rows) row.erase(row.begin());
  return table;
}

std::string errors_explained() {
  return paragraph(
      fmt::format("An error is our figure over the published one, less one, and a large miss is "
                  "one of more than {:.0f}%. Predicted figures are those to which no constant of "
                  "the machine was fitted. A speed-up's error is that of the ratio of two times.",
                  100 * large_error),
      "caption");
}

void install(const ReportOutcome& printed, OutputFolder& out) {
  for (const std::string& file : printed.files) out.install_draft(print_folder + file);
}

}  // namespace sparsecube::reproduce
