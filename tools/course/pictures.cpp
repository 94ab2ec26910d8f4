#include "tools/course/pictures.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "sim/suggest.hpp"
#include "tools/report/page/page.hpp"

namespace sparsecube::course {
namespace {

using report::Chart;
using report::Mark;
using report::Scale;

constexpr std::size_t bytes_for_a_trace = 6'000'000;

Chart curves_of(const Json& picture) {
  const std::string logarithmic = picture.value("log", "");
  const auto axis = [&](const char* name) {
    const bool is_logarithmic = logarithmic.find(name) != std::string::npos;
    return report::Axis{picture.at(name), is_logarithmic ? Scale::log : Scale::linear};
  };
  Chart chart{.title = picture.at("title"), .x = axis("x"), .y = axis("y")};
  chart.x.ticks_at_points = chart.x.label == "Nodes";
  for (const Json& curve : picture.at("curves")) {
    const Mark mark = curve.value("plain", false) ? Mark::curve : Mark::line;
    report::Series series = report::styled(curve.at("name"), mark, chart.series.size());
    for (const Json& point : curve.at("points")) {
      series.points.push_back({point.at(0), point.at(1), point.at(1), point.at(1)});
    }
    series.in_legend = picture.at("curves").size() > 1;
    chart.series.push_back(std::move(series));
  }
  return chart;
}

Chart bars_of(const Json& picture) {
  Chart chart{.title = picture.at("title"), .x = {picture.at("x")}, .y = {"", Scale::categories}};
  for (const std::string part : picture.at("parts")) {
    report::Series series = report::styled(part, Mark::bars, chart.series.size());
    for (std::size_t k = 0; k < report::state_names.size(); ++k) {
      if (part == report::state_names[k]) series.colour = report::state_colours[k];
    }
    series.in_legend = picture.at("parts").size() > 1;
    chart.series.push_back(std::move(series));
  }
  for (const Json& row : picture.at("rows")) {
    const double place = chart.y.category(row.at(0));
    double start = 0;
    for (std::size_t k = 0; k < chart.series.size(); ++k) {
      const double part = row.at(k + 1);
      chart.series[k].points.push_back({part, place, start, start + part});
      start += part;
    }
  }
  return chart;
}

Json finished_chart(Chart chart) {
  // `finish` would sort a line's points, and the way to an optimum may turn back.
  std::vector<Mark> marks;
  for (report::Series& series : chart.series) {
    marks.push_back(series.mark);
    if (series.mark == Mark::line) series.mark = Mark::curve;
  }
  if (!report::finish(chart, {}) || chart.series.size() != marks.size()) {
    throw InputError("the chart \"" + chart.title + "\" has a curve with nothing to show");
  }
  for (std::size_t k = 0; k < marks.size(); ++k) chart.series[k].mark = marks[k];
  return {{"kind", "chart"}, {"chart", Json::parse(report::chart_text(chart))}};
}

std::string key_of(const Json& run) {
  return fmt::format("{} {}", run.at("study").get<std::string>(), run.at("number").get<int>());
}

}  // namespace

std::size_t Pictures::add(const Json& picture) {
  Json data = picture;
  data.erase("plain");
  if (data["kind"] == "curves") {
    data = finished_chart(curves_of(picture));
  } else if (data["kind"] == "bars") {
    data = finished_chart(bars_of(picture));
  } else if (data["kind"] == "time line") {
    for (Json& run : data["runs"]) {
      run = {{"name", run["name"]}, {"trace", add_trace(run, picture.at("phase"))}};
    }
  } else if (data["kind"] == "drawing") {
    data["run"] = add_explained(data["run"]);
  }
  data_["pictures"].push_back(std::move(data));
  return data_["pictures"].size() - 1;
}

std::string Pictures::add_trace(const Json& run, const std::string& phase) {
  std::string key = key_of(run);
  Json& data = data_["traces"][key];
  if (data.is_null()) {
    const MadeStudy& study = studies_.at(run.at("study"));
    const report::Run labelled{study.results.runs.at(run.at("number").get<int>() - 1)};
    if (!labelled.files.has("trace")) {
      throw InputError(fmt::format("a time line needs a trace of run {}; add trace=true", key));
    }
    const StoredTrace stored = read_trace(study.folder / labelled.files.get("trace"));
    report::TracedRun traced{&labelled, report::digest_trace(stored, bytes_for_a_trace)};
    traced.figures.resize(traced.digest.periods.size());
    data = Json::parse(report::trace_text(traced));
  }
  std::vector<std::string> phases;
  for (const Json& period : data["periods"]) phases.push_back(period.at("name"));
  if (std::ranges::count(phases, phase) == 0) {
    throw InputError(fmt::format("run {} has no \"{}\"; {}", key, phase, suggest(phase, phases)));
  }
  return key;
}

std::string Pictures::add_explained(const Json& run) {
  std::string key = key_of(run);
  const Json& made = studies_.at(run.at("study")).runs.at(run.at("number").get<int>() - 1);
  Json& data = data_["runs"][key] = made.at("explained");
  for (const char* unused : {"phases", "messages"}) data.erase(unused);
  return key;
}

}  // namespace sparsecube::course
