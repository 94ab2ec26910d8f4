#include "tools/report/page/page.hpp"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/common/html.hpp"
#include "tools/report/charts/panels.hpp"
#include "tools/report/charts/topics.hpp"

/// The data of the page, whose types js/types.d.ts declares.
namespace sparsecube::report {
namespace {

using Data = nlohmann::json;

constexpr std::array<const char*, 7> mark_names{"line",  "curve",   "dots", "published",
                                                "guide", "crosses", "bars"};
constexpr std::array<const char*, 3> scale_names{"linear", "log", "categories"};
constexpr std::array<const char*, 5> format_names{"text", "number", "count", "percent", "signed"};

std::string base64(const std::string& bytes) {
  std::string text((bytes.size() + 2) / 3 * 4 + 1, '\0');
  text.resize(EVP_EncodeBlock(reinterpret_cast<unsigned char*>(text.data()),
                              reinterpret_cast<const unsigned char*>(bytes.data()),
                              static_cast<int>(bytes.size())));
  return text;
}

/// Six digits are more than a chart shows, and a third of the text.
double rounded(double value) { return std::strtod(fmt::format("{:.6g}", value).c_str(), nullptr); }

Data axis_data(const Axis& axis) {
  Data ticks = Data::array();
  for (const Tick& tick : axis.ticks) ticks.push_back({{"value", tick.value}, {"text", tick.text}});
  return {{"label", axis.label},
          {"scale", scale_names[static_cast<int>(axis.scale)]},
          {"low", axis.low},
          {"high", axis.high},
          {"ticks", ticks}};
}

Data series_data(const Series& series) {
  Data points = Data::array();
  for (const Point& p : series.points) {
    points.push_back({rounded(p.x), rounded(p.y), rounded(p.low), rounded(p.high), p.remark});
  }
  return {{"name", series.name},     {"mark", mark_names[static_cast<int>(series.mark)]},
          {"colour", series.colour}, {"shape", series.shape},
          {"dash", series.dash},     {"points", points}};
}

/// Ticks and labels are set for the least room that the page gives a panel.
Data panel_data(Panel panel, bool is_alone) {
  const double width = is_alone ? 320 : 160;
  const double height = is_alone ? 220 : 140;
  thin_ticks(panel, width, height);
  Data series = Data::array();
  for (const Series& each : panel.series) series.push_back(series_data(each));
  Data labels = Data::array();
  for (const PlacedLabel& label : place_labels(panel, width, height)) {
    labels.push_back(
        {{"text", label.text},
         {"at", {label.x, label.y}},
         {"shift", {label.right, label.down}},
         {"leader", label.has_leader ? Data{label.leader_right, label.leader_down} : Data()}});
  }
  return {{"name", panel.name},
          {"x", axis_data(panel.x)},
          {"y", axis_data(panel.y)},
          {"series", series},
          {"labels", labels}};
}

Data chart_data(const Chart& chart) {
  const std::vector<Panel> all = panels_of(chart);
  Data panels = Data::array();
  for (const Panel& panel : all) panels.push_back(panel_data(panel, all.size() == 1));
  Data legend = Data::array();
  for (Series series : chart.series) {
    series.points.clear();
    if (series.in_legend) legend.push_back(series_data(series));
  }
  return {{"figure", chart.name}, {"title", chart.title}, {"subtitle", chart.subtitle},
          {"note", chart.note},   {"panels", panels},     {"legend", legend}};
}

Data view_data(const View& view) {
  Data charts = Data::array();
  for (const Chart& chart : view.charts) charts.push_back(chart_data(chart));
  return {{"name", view.name}, {"charts", charts}};
}

Data table_data(const Table& table) {
  Data columns = Data::array();
  for (const Table::Column& column : table.columns) {
    columns.push_back(
        {{"title", column.title}, {"format", format_names[static_cast<int>(column.format)]}});
  }
  Data rows = Data::array();
  for (const std::vector<Cell>& row : table.rows) {
    Data& cells = rows.emplace_back(Data::array());
    for (const Cell& cell : row)
      std::visit([&](const auto& value) { cells.push_back(value); }, cell);
  }
  return {{"files", table.name},
          {"title", table.title},
          {"caption", table.caption},
          {"columns", columns},
          {"rows", rows}};
}

Data section_data(const Section& section) {
  Data tables = Data::array();
  for (const Table& table : section.tables) tables.push_back(table_data(table));
  Data topics = Data::array();
  for (const Topic& topic : section.topics) {
    Data views = Data::array();
    for (const View& view : topic.views) views.push_back(view_data(view));
    topics.push_back({{"title", topic.title}, {"caption", topic.caption}, {"views", views}});
  }
  return {{"name", section.name},
          {"title", section.title},
          {"findings", section.findings},
          {"tables", tables},
          {"topics", topics}};
}

Data trace_data(const TracedRun& traced) {
  const auto& [run, digest, figures] = traced;
  Data periods = Data::array();
  for (const Period& period : digest.periods) {
    periods.push_back({{"name", period.name},
                       {"phase", period.phase},
                       {"start", period.start},
                       {"end", period.end},
                       {"path", period.path},
                       {"finish", base64(period.finish)},
                       {"figure", figures[periods.size()]}});
  }
  Data arrays = Data::object();
  for (const auto& [name, bytes] : digest.arrays) arrays[name] = base64(bytes);
  return {{"run", run->number},
          {"title", describe(*run)},
          {"problem", run->problem},
          {"paje", run->files.get("paje")},
          {"perfetto", run->files.get("perfetto")},
          {"nodes", digest.nodes},
          {"hypercube", digest.hypercube},
          {"aligned", digest.aligned},
          {"sliced", digest.sliced},
          {"cell", digest.cell},
          {"omissions", digest.omissions},
          {"periods", periods},
          {"arrays", arrays}};
}

std::string inert_text(const Data& data) {
  return html::inert_json(data.dump(-1, ' ', false, Data::error_handler_t::replace));
}

}  // namespace

std::string trace_text(const TracedRun& traced) { return inert_text(trace_data(traced)); }
std::string chart_text(const Chart& chart) { return inert_text(chart_data(chart)); }

std::string sections_text(const std::vector<Section>& sections) {
  Data data = Data::array();
  for (const Section& section : sections) data.push_back(section_data(section));
  return inert_text(data);
}

std::string page_text(const StudyResult& study, const std::vector<Run>& runs,
                      const std::vector<Section>& sections, const std::vector<TracedRun>& traced,
                      const ReportOutcome& figures) {
  const auto has_files_in = [&](const char* folder) {
    return std::ranges::any_of(figures.files, [&](auto& file) { return file.starts_with(folder); });
  };
  Data data{{"title", study.title},
            {"version", study.version},
            {"findings", opening_findings(runs, sections)},
            {"hasFigures", has_files_in("figures/")},
            {"hasTables", has_files_in("tables/")},
            {"notices", figures.warnings},
            {"failures", table_data(failure_table(runs))},
            {"warnings", table_data(warning_table(runs))},
            {"runs", table_data(run_table(runs))},
            {"sections", Data::array()},
            {"traces", Data::array()}};
  for (const Section& section : sections) data["sections"].push_back(section_data(section));
  for (const TracedRun& run : traced) data["traces"].push_back(trace_data(run));
  return html::filled(page_template, {{"data", inert_text(data)}});
}

}  // namespace sparsecube::report
