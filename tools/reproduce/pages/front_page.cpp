#include <fmt/format.h>

#include <fstream>

#include "tools/common/html.hpp"
#include "tools/records/ranges.hpp"
#include "tools/report/print/print.hpp"
#include "tools/reproduce/pages/markup.hpp"
#include "tools/reproduce/pages/pages.hpp"

namespace sparsecube::reproduce {
namespace {
namespace fs = std::filesystem;

std::vector<Summary> summaries_in(const fs::path& folder) {
  std::vector<Summary> papers;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    std::error_code absent;
    if (!fs::is_regular_file(entry.path() / "summary.json", absent)) continue;
    std::ifstream file(entry.path() / "summary.json");
    if (auto summary = summary_from(std::string(std::istreambuf_iterator<char>(file), {}))) {
      summary->name = entry.path().filename();
      std::erase_if(summary->errors, [](const Errors& errors) { return errors.ratios.empty(); });
      papers.push_back(std::move(*summary));
    }
  }
  std::ranges::sort(papers, {}, &Summary::name);
  return papers;
}

Errors pooled(const std::vector<Errors>& parts) {
  const auto least = [](const Errors& part) { return std::ranges::min(part.ratios); };
  const auto greatest = [](const Errors& part) { return std::ranges::max(part.ratios); };
  Errors all{.lowest = std::ranges::min(parts, {}, least).lowest,
             .highest = std::ranges::max(parts, {}, greatest).highest};
  for (const Errors& part : parts)
    all.ratios.insert(all.ratios.end(), part.ratios.begin(), part.ratios.end());
  return all;
}

/// A row for each paper, with the middle of its ratios and the furthest on either side.
report::Chart agreement_chart(const std::vector<Summary>& papers) {
  report::Chart chart{.name = "agreement",
                      .x = {"Ours over the published figure", report::Scale::log},
                      .y = {.scale = report::Scale::categories}};
  report::Series middle{"median, and 10th to 90th percentile", report::Mark::dots,
                        report::plain_colour};
  report::Series furthest{"furthest large miss", report::Mark::crosses, "#444444"};
  for (const Summary& paper : papers) {
    if (paper.errors.empty()) continue;
    const Errors errors = pooled(paper.errors);
    const double row = chart.y.category(paper.cited_as);
    const auto at = [&](double share) { return quantile(errors.ratios, share); };
    middle.points.push_back({at(0.5), row, at(0.1), at(0.9)});
    for (const auto& [ratio, run] : {std::pair{at(0), errors.lowest}, {at(1), errors.highest}}) {
      if (large_misses({ratio}) == 0) continue;
      furthest.points.push_back({.x = ratio, .y = row, .low = ratio, .high = ratio, .label = run});
    }
  }
  for (const report::Point& point : furthest.points) {
    constexpr double room_for_a_label = 6;
    chart.x.low = std::fmin(chart.x.low, std::min(point.x, 0.3) / 1.3);
    chart.x.high = std::fmax(chart.x.high, std::max(point.x, 1.0) * room_for_a_label);
  }
  chart.series = {middle, furthest};
  return chart;
}

std::string link_to(const Summary& paper) {
  std::string path;
  for (const unsigned char c : paper.name) {
    path += std::isalnum(c) || c == '-' ? std::string(1, static_cast<char>(c))
                                        : fmt::format("%{:02X}", c);
  }
  return fmt::format("<a href=\"{}/index.html\">{}</a>", path, html::escaped(paper.cited_as));
}

std::string card_of(const Summary& paper) {
  std::string findings;
  for (const Finding& finding : paper.findings) {
    findings += "<li>" + verdict_markup(finding) + paragraph(finding.claim) + "</li>\n";
  }
  return fmt::format("<section>\n<h3>{}</h3>\n{}{}<ul class=\"findings\">\n{}</ul>\n</section>\n",
                     link_to(paper),
                     paragraph(report::listed({paper.title, paper.machine}), "caption"),
                     gaps_markup(paper), findings);
}

std::string opening(const std::vector<Summary>& papers) {
  std::vector<double> ratios;
  std::vector<Finding> findings;
  int lacking = 0;
  std::string links;
  for (const Summary& paper : papers) {
    for (const Errors& errors : paper.errors)
      ratios.insert(ratios.end(), errors.ratios.begin(), errors.ratios.end());
    findings.insert(findings.end(), paper.findings.begin(), paper.findings.end());
    lacking += paper.lacking;
    links += link_to(paper) + "\n";
  }
  std::string text = fmt::format("Of {} findings, {}.", findings.size(), tally(findings));
  if (!ratios.empty()) {
    text += fmt::format(
        " Of {} published figures, the simulation meets half within {:.1f}%, and "
        "misses {} by more than {:.0f}%.",
        ratios.size(), 100 * error_size(ratios), large_misses(ratios), 100 * large_error);
  }
  if (lacking > 0) text += fmt::format(" Runs that gave no figures: {}, listed below.", lacking);
  return paragraph(text, "lead") + "<nav>\n" + links + "</nav>\n";
}

}  // namespace

std::vector<std::string> write_front_page(OutputFolder& out) {
  const std::vector<Summary> papers = summaries_in(out.path());
  const std::string title = "Published results, simulated again";
  std::string page = "<h1>" + title + "</h1>\n" + opening(papers);

  ReportOutcome printed;
  if (report::Chart chart = agreement_chart(papers); report::finish(chart, {})) {
    chart.note.clear();  // The legend explains the whiskers.
    report::add_level(chart, "", 1);
    const report::Table table = errors_table(papers, true);
    report::write_charts(out.drafts() / print_folder, {chart}, printed);
    report::write_table(out.drafts() / print_folder, "errors", table, printed);
    page += fmt::format(
        "<h2>Agreement</h2>\n<div class=\"glance\">\n<section>\n{}{}</section>\n"
        "<section>\n{}{}{}</section>\n</div>\n",
        figure_markup(chart.name, "Our figures over the published ones, by paper", printed),
        file_links(chart.name, printed), table_markup(table), errors_explained(),
        file_links("errors", printed));
  }
  page += "<h2>Findings</h2>\n" + verdicts_explained() + "<div class=\"exhibits\">\n";
  for (const Summary& paper : papers) page += card_of(paper);
  page += "</div>\n" + paragraph(
                           "Each paper's page has the evidence, and ends with a record of "
                           "the version, constants and inputs behind it.",
                           "caption");
  install(printed, out);
  out.write("index.html", page_with(title, page));
  out.remove_stale(print_folder);
  return printed.warnings;
}

}  // namespace sparsecube::reproduce
