#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/report/figures/drawings.hpp"
#include "tools/report/print/print.hpp"

namespace sparsecube::report {
namespace {

/// Every run waits for its figures. Beyond this many, a topic prints only its first view.
constexpr std::size_t enough_figures = 40;

Cell reading_of(const Axis& axis, double value) {
  if (axis.scale != Scale::categories) return value;
  const auto place = static_cast<std::size_t>(std::lround(value));
  return place < axis.ticks.size() ? axis.ticks[place].text : "";
}

std::string unused_name(const std::string& prefix, const std::string& own,
                        std::set<std::string>& used) {
  const std::string wanted = slug(prefix) + (slug(prefix).empty() ? "" : "-") + slug(own);
  std::string name = wanted;
  for (int copy = 2; !used.insert(name).second; ++copy) name = fmt::format("{}-{}", wanted, copy);
  return name;
}

}  // namespace

std::string chart_csv(const Chart& chart) {
  const Axis& given = chart.has_rows() ? chart.y : chart.x;
  const Axis& found = chart.has_rows() ? chart.x : chart.y;
  Table table{.columns = {{"Panel"},
                          {"Series"},
                          {given.label.empty() ? "Row" : given.label},
                          {found.label},
                          {"Low"},
                          {"High"},
                          {"Remark"}}};
  for (const Series& series : chart.series) {
    if (series.mark == Mark::guide || series.mark == Mark::crosses) continue;
    for (const Point& p : series.points) {
      const bool spreads = series.mark != Mark::bars && p.low < p.high;
      table.rows.push_back(
          {series.panel, series.name, reading_of(given, chart.has_rows() ? p.y : p.x),
           chart.has_rows() ? p.x : p.y, spreads ? p.low : missing, spreads ? p.high : missing,
           listed({p.remark, p.exceeds_memory ? "exceeds a node's memory" : ""})});
    }
  }
  return table_csv(without_blank_columns(std::move(table)));
}

void write_charts(const std::filesystem::path& folder, const std::vector<Chart>& charts,
                  ReportOutcome& outcome) {
  std::vector<Drawing> drawings;
  drawings.reserve(charts.size());
  for (const Chart& chart : charts) drawings.push_back(draw_chart(chart));
  write_figures(folder, drawings, outcome);
}

void name_files(std::vector<Section>& sections) {
  struct Candidate {
    std::size_t rank;  ///< the place of its view in its topic
    const Section* section;
    View* view;
  };
  std::vector<Candidate> candidates;
  std::set<std::string> tables;
  for (Section& section : sections) {
    for (Table& table : section.tables) table.name = unused_name(section.name, table.title, tables);
    for (Topic& topic : section.topics) {
      for (std::size_t rank = 0; rank < topic.views.size(); ++rank) {
        candidates.push_back({rank, &section, &topic.views[rank]});
      }
    }
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::rank);
  std::set<std::string> figures;
  for (const auto& [rank, section, view] : candidates) {
    const bool printed = rank == 0 || figures.size() < enough_figures;
    for (Chart& chart : view->charts) {
      chart.name = printed ? unused_name(section->name, chart.name, figures) : "";
    }
  }
}

}  // namespace sparsecube::report
