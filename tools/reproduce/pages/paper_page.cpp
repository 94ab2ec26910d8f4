#include <fmt/format.h>

#include "tools/common/html.hpp"
#include "tools/report/print/print.hpp"
#include "tools/report/traced_runs.hpp"
#include "tools/reproduce/pages/exhibits.hpp"
#include "tools/reproduce/pages/markup.hpp"
#include "tools/reproduce/pages/pages.hpp"
#include "tools/reproduce/pages/record.hpp"

namespace sparsecube::reproduce {
namespace {

/// Prints a paper's tables and figures among the folder's drafts, and shows them.
class Gallery {
 public:
  Gallery(const Reproduction& made, const OutputFolder& out)
      : paper_(made.paper), readings_(made.paper, made.runs), shown_(paper_.exhibits.size()) {
    const std::filesystem::path folder = out.drafts() / print_folder;
    std::vector<report::Chart> charts;
    for (std::size_t k = 0; k < shown_.size(); ++k) {
      const Exhibit& exhibit = paper_.exhibits[k];
      if (exhibit.table) {
        shown_[k].table = table_for(exhibit, readings_, shown_[k].misses);
        report::write_table(folder, report::slug(exhibit.name), shown_[k].table, printed_);
      } else if (exhibit.chart) {
        if (auto chart = chart_for(exhibit, readings_, shown_[k].misses)) charts.push_back(*chart);
      }
    }
    std::vector<report::Chart*> all;
    all.reserve(charts.size());
    for (report::Chart& chart : charts) all.push_back(&chart);
    report::share_colours(all);
    report::write_charts(folder, charts, printed_);
    report::write_figures(folder, traces(made.study, out.path()), printed_);
  }

  const ReportOutcome& printed() const { return printed_; }

  std::string contents() const {
    std::string links;
    for (const Exhibit& exhibit : paper_.exhibits) {
      links += fmt::format("<a href=\"#{}\">{}</a>\n", report::slug(exhibit.name),
                           html::escaped(exhibit.name));
    }
    return "<nav>\n" + links + "</nav>\n";
  }

  std::string markup() const {
    std::string all;
    for (std::size_t k = 0; k < shown_.size(); ++k) all += markup_of(paper_.exhibits[k], shown_[k]);
    return "<div class=\"exhibits\">\n" + all + "</div>\n";
  }

 private:
  struct Shown {
    report::Table table;
    Misses misses;
  };

  std::vector<report::Drawing> traces(const StudyResult& study,
                                      const std::filesystem::path& folder) {
    const std::vector<report::Run> runs = report::labelled(study.runs);
    const report::TracedRuns traced = report::read_traced_runs(folder, runs);
    printed_.warnings.insert(printed_.warnings.end(), traced.warnings.begin(),
                             traced.warnings.end());
    std::vector<report::Drawing> drawings;
    for (const Exhibit& exhibit : paper_.exhibits) {
      const auto run = std::ranges::find_if(traced.runs, [&](const report::TracedRun& one) {
        return is_selected(facts_of(one.run->scenario, one.run->settings), exhibit.with);
      });
      if (exhibit.trace.empty() || run == traced.runs.end()) continue;
      const std::string name = fmt::format("run-{:04}-{}", run->run->number, exhibit.trace);
      const auto drawing = std::ranges::find(traced.drawings, name, &report::Drawing::name);
      if (drawing == traced.drawings.end()) continue;
      drawings.emplace_back(*drawing).name = report::slug(exhibit.name);
    }
    return drawings;
  }

  std::string markup_of(const Exhibit& exhibit, const Shown& shown) const {
    const std::string name = report::slug(exhibit.name);
    const bool is_drawn = exhibit.chart || !exhibit.trace.empty();
    std::string body = paragraph("Not regenerated. " + exhibit.note, "notice");
    if (exhibit.table || is_drawn) {
      body =
          (is_drawn ? figure_markup(name, exhibit.caption, printed_) : table_markup(shown.table)) +
          paragraph(shown.misses.sentences(paper_.causes), "misses") +
          paragraph(exhibit.note, "caption") + file_links(name, printed_);
    }
    constexpr std::size_t most_columns_in_half_a_page = 12;
    return fmt::format(
        "<section id=\"{}\"{}>\n<h3>{} <span>{}</span></h3>\n{}</section>\n", name,
        shown.table.columns.size() > most_columns_in_half_a_page ? " class=\"wide\"" : "",
        html::escaped(exhibit.name), html::escaped(exhibit.caption), body);
  }

  const Paper& paper_;
  Readings readings_;
  std::vector<Shown> shown_;
  ReportOutcome printed_;
};

std::string findings_markup(const std::vector<Finding>& findings) {
  std::string items;
  for (const Finding& finding : findings) {
    items +=
        fmt::format("<li>{}<div><p>{} <span class=\"caption\">({})</span></p>\n{}</div></li>\n",
                    verdict_markup(finding), html::escaped(finding.claim),
                    html::escaped(finding.where), paragraph(finding.evidence, "caption"));
  }
  return "<ul class=\"findings\">\n" + items + "</ul>\n";
}

}  // namespace

std::vector<std::string> write_paper_page(const Reproduction& made, OutputFolder& out) {
  const Paper& paper = made.paper;
  const Summary summary = summary_of(made);
  const Gallery gallery(made, out);
  std::string page =
      fmt::format("<p><a href=\"../index.html\">All papers</a></p>\n<h1>{}</h1>\n{}{}{}",
                  html::escaped(paper.cited_as),
                  paragraph(report::listed({paper.title, paper.machine}), "lead"),
                  paragraph(paper.summary), gaps_markup(summary));
  page += fmt::format("<h2>Findings: {}</h2>\n{}", tally(made.findings),
                      verdicts_explained() + findings_markup(made.findings));
  if (!summary.errors.empty()) {
    page +=
        "<h2>Agreement</h2>\n" + table_markup(errors_table({summary}, false)) + errors_explained();
  }
  page +=
      "<h2>Tables and figures</h2>\n" +
      paragraph("They have the paper's order and numbers. Large misses are in bold, or labelled.",
                "caption") +
      gallery.contents() + gallery.markup() + "<h2>Record</h2>\n" + record_markup(made);

  install(gallery.printed(), out);
  out.write("findings.json", findings_json(made.findings));
  out.write("record.json", record_json(made));
  out.write("index.html", page_with(paper.cited_as, page));
  out.write("summary.json", summary_json(summary));
  return gallery.printed().warnings;
}

}  // namespace sparsecube::reproduce
