#include "tools/study/calibration/calibrate.hpp"

#include <fmt/core.h>

#include <cmath>

#include "tools/problems/files.hpp"
#include "tools/study/calibration/least_squares.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/platforms.hpp"
#include "tools/study/resources.hpp"
#include "tools/study/sweep/sweep.hpp"
#include "tools/study/text.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

/// The runs that have a row to be fitted, each with only those rows.
Plan plan_fitted_runs(const sim::Platform& platform, const fs::path& file, const fs::path& data) {
  StudyRequest request{.overrides = {"platform=" + json_text(fs::absolute(file))}, .data = data};
  for (const std::string& name : text::split(platform.note("fit.scenarios"), ',')) {
    const fs::path beside = file.parent_path() / name;
    request.scenarios.push_back(fs::exists(beside) ? beside
                                                   : resource_folder() / "scenarios" / name);
  }
  Plan plan = make_plan(request);
  for (PlannedRun& run : plan.runs) {
    std::erase_if(run.published, [](const auto& row) { return !row.fitted || !row.note.empty(); });
    if (run.settings.has("timing_only")) run.settings.values.set("timing_only", true);
  }
  std::erase_if(plan.runs, [](const PlannedRun& run) { return run.published.empty(); });
  if (plan.runs.empty()) {
    throw InputError(file.string() + ": no run of fit.scenarios has a row that fit.rows names");
  }
  return plan;
}

/// The logarithms of ours over the published, for each figure and each speed-up.
std::vector<double> misses_of(const Json& runs) {
  std::vector<double> misses;
  for (const Json& run : runs) {
    if (run["status"] != "ok") {
      throw RunError(fmt::format("cannot calibrate, since {} failed: {}",
                                 json_text(run["settings"]), label_of(run["error"])));
    }
    for (const Json& entry : run["published"]) {
      for (const char* key : {"error", "speedup_error"}) {
        if (entry.value(key, -1.0) > -1) misses.push_back(std::log1p(entry[key].get<double>()));
      }
    }
  }
  return misses;
}

void require_calibratable(const sim::Platform& platform, const fs::path& file,
                          const fs::path& out) {
  if (platform.fitted_constants().empty() || platform.note("fit.scenarios").empty()) {
    throw InputError(
        file.string() +
        " has nothing to fit; give it fit.scenarios, fit.rows and a range fit.NAME for "
        "each constant, as ipsc2.xml has");
  }
  if (!out.empty() && fs::exists(out) && !fs::equivalent(out, file)) {
    throw InputError(out.string() + " exists, and will not be overwritten; choose another --out");
  }
}

}  // namespace

int calibrate(const CalibrationRequest& request) {
  const fs::path file = platform_file(request.platform, {});
  const sim::Platform platform(read_text(file), file);
  require_calibratable(platform, file, request.out);
  Plan plan = plan_fitted_runs(platform, file, request.data);

  // The unknowns are the constants' logarithms.
  const std::vector<sim::FittedConstant>& constants = platform.fitted_constants();
  const auto text_at = [&](const std::vector<double>& x) {
    std::map<std::string, double> values;
    for (std::size_t k = 0; k < x.size(); ++k) values[constants[k].name] = std::exp(x[k]);
    return platform.text_with(values);
  };
  BoundedProblem problem{.residuals = [&](const std::vector<double>& x) {
    const auto trial = std::make_shared<sim::Platform>(text_at(x), file);
    for (PlannedRun& run : plan.runs) run.platform = trial;
    const SweepEnd end = sweep(plan, {.jobs = request.jobs, .quiet = true}, {}, nullptr);
    if (end.interrupted) throw RunError("the calibration was stopped, and nothing is written");
    return misses_of(end.results["runs"]);
  }};
  for (const sim::FittedConstant& constant : constants) {
    problem.start.push_back(std::log(std::clamp(constant.value, constant.least, constant.most)));
    problem.least.push_back(std::log(constant.least));
    problem.most.push_back(std::log(constant.most));
  }
  fmt::print(stderr, "Fitting {} constants to {} runs.\n", constants.size(), plan.runs.size());
  const std::vector<double> best = fit_least_squares(
      problem, request.steps,
      [](int step, double loss) { fmt::print(stderr, "  step {}: loss {:.5f}\n", step, loss); });

  for (std::size_t k = 0; k < best.size(); ++k) {
    const bool at_end = best[k] == problem.least[k] || best[k] == problem.most[k];
    fmt::print(stderr, "  {:<24}{:>12} -> {}{}\n", constants[k].name,
               format_quantity(constants[k].value, constants[k].unit),
               format_quantity(std::exp(best[k]), constants[k].unit),
               at_end ? "  (at the end of its range)" : "");
  }
  request.out.empty() ? fmt::print("{}", text_at(best)) : write_file(request.out, text_at(best));
  return 0;
}

}  // namespace sparsecube
