#include "tools/calibration/fit_platform.hpp"

#include <fmt/format.h>

#include <cmath>

#include "tools/calibration/least_squares.hpp"
#include "tools/common/resources.hpp"
#include "tools/common/text.hpp"
#include "tools/problems/files.hpp"
#include "tools/scenario/platform_key.hpp"
#include "tools/study/study.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

/// The runs that have a row to be fitted, each with only those rows.
Plan plan_fitted_runs(const sim::Platform& platform, const fs::path& file, const fs::path& data) {
  StudyRequest request{.overrides = {"platform=" + scenario_text(fs::absolute(file).string())},
                       .data = data};
  for (const std::string& name : text::split(platform.note("fit.scenarios"), ',')) {
    const fs::path beside = file.parent_path() / name;
    request.scenarios.push_back(fs::exists(beside) ? beside
                                                   : resource_folder() / "scenarios" / name);
  }
  Plan plan = plan_study(request);
  for (PlannedRun& run : plan.runs) {
    std::erase_if(run.published, [](const auto& row) { return !row.fitted || !row.note.empty(); });
    run.plausible.reset();
    if (run.settings.has("timing_only")) run.settings.values.set("timing_only", true);
  }
  std::erase_if(plan.runs, [](const PlannedRun& run) { return run.published.empty(); });
  if (plan.runs.empty()) {
    throw InputError(file.string() + ": no run of fit.scenarios has a row that fit.rows names");
  }
  return plan;
}

/// The logarithms of ours over the published, for each figure and each speed-up.
std::vector<double> misses_of(const std::vector<RunResult>& runs) {
  std::vector<double> misses;
  for (const RunResult& run : runs) {
    if (run.error) {
      throw RunError(fmt::format("cannot calibrate, since {} failed: {}",
                                 scenario_text(run.settings), *run.error));
    }
    for (const PublishedFigure& entry : run.published) {
      for (const Figure error : {entry.error, entry.speedup_error}) {
        if (error && *error > -1) misses.push_back(std::log1p(*error));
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

std::string fit_platform(const CalibrationRequest& request) {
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
    const StudyOutcome end = run_study(plan, request.sweep);
    if (end.interrupted) throw RunError("the calibration was stopped, and nothing is written");
    return misses_of(end.results.runs);
  }};
  for (const sim::FittedConstant& constant : constants) {
    problem.start.push_back(std::log(std::clamp(constant.value, constant.least, constant.most)));
    problem.least.push_back(std::log(constant.least));
    problem.most.push_back(std::log(constant.most));
  }
  request.tell(fmt::format("Fitting {} constants to {} runs.", constants.size(), plan.runs.size()));
  const std::vector<double> best =
      fit_least_squares(problem, request.steps, [&](int step, double loss) {
        request.tell(fmt::format("  step {}: loss {:.5f}", step, loss));
      });

  for (std::size_t k = 0; k < best.size(); ++k) {
    const bool at_end = best[k] == problem.least[k] || best[k] == problem.most[k];
    request.tell(fmt::format("  {:<24}{:>12} -> {}{}", constants[k].name,
                             format_quantity(constants[k].value, constants[k].unit),
                             format_quantity(std::exp(best[k]), constants[k].unit),
                             at_end ? "  (at the end of its range)" : ""));
  }
  if (!request.out.empty()) write_file(request.out, text_at(best));
  return text_at(best);
}

}  // namespace sparsecube
