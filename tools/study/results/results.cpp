#include "tools/study/results/results.hpp"

#include <fmt/core.h>

#include "tools/problems/files.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/plan.hpp"
#include "tools/study/resources.hpp"

namespace sparsecube {
namespace {

Json published_entry(const PublishedFigure& figure) {
  Json entry = {{"table", figure.table},       {"algorithm", figure.algorithm},
                {"quantity", figure.quantity}, {"value", figure.value},
                {"fitted", figure.fitted},     {"base_nodes", figure.base_nodes}};
  if (figure.is_base) entry["is_base"] = true;
  if (figure.speedup) entry["speedup"] = *figure.speedup;
  if (figure.speedup_is_the_runs) entry["whole_run"] = true;
  if (!figure.note.empty()) entry["note"] = figure.note;
  return entry;
}

Json run_entry(const PlannedRun& run, const Json& figures) {
  Json entry = {{"number", run.number},
                {"scenario", run.scenario},
                {"settings", run.written},
                {"status", figures.contains("error") ? "failed" : "ok"}};
  for (const char* key : {"error", "clock", "time", "peak_node_bytes", "fits_memory"}) {
    if (figures.contains(key)) entry[key] = figures[key];
  }
  if (run.settings.has("problem")) {
    const ProblemSize size = size_of(*run.problem);
    entry["problem"] = {
        {"rows", size.rows}, {"columns", size.columns}, {"nonzeros", size.nonzeros}};
  }
  entry.update(figures);
  for (const std::string& warning : run.problem->warnings) entry["warnings"].push_back(warning);
  entry["inputs"] = run.inputs;
  if (run.settings.has("x_axis")) {
    entry["curve"] = {{"x", run.written["x_axis"]}, {"value", x_value(run.settings).value_or(0)}};
  }
  for (const PublishedFigure& figure : run.published) {
    entry["published"].push_back(published_entry(figure));
  }
  return entry;
}

}  // namespace

Json results_of(const Plan& plan, const std::vector<Json>& figures) {
  Json results = {{"format", results_format}, {"version", version()}, {"title", plan.title}};
  std::map<std::string, Json> platforms;
  Json runs = Json::array();
  for (std::size_t k = 0; k < figures.size(); ++k) {
    if (figures[k].is_null()) continue;
    const PlannedRun& run = plan.runs[k];
    platforms.try_emplace(label_of(run.written["platform"]), run.platform->constants());
    runs.push_back(run_entry(run, figures[k]));
  }
  if (length(runs) < plan.runs_in_all) {
    results["partial"] = {{"runs_in_all", plan.runs_in_all}, {"study", plan.fingerprint}};
  }
  results["platforms"] = platforms;
  results["runs"] = std::move(runs);
  compare_runs(results);
  return results;
}

Json read_results(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / "results.json";
  if (!std::filesystem::is_regular_file(file)) {
    throw InputError("there is no " + file.string() + "; name the --out folder of a study");
  }
  Json results = parse_json(read_text(file), file);
  if (!results.contains("runs") || !results["runs"].is_array() || !results.contains("format")) {
    throw InputError(file.string() + R"( has no "format" and "runs"; name the folder of a study)");
  }
  if (results["format"] != results_format) {
    throw InputError(fmt::format(R"({}: "format" is {:.40}, and this version reads {}; upgrade)",
                                 file.string(), json_text(results["format"]), results_format));
  }
  return results;
}

}  // namespace sparsecube
