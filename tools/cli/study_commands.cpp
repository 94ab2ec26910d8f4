#include "tools/cli/study_commands.hpp"

#include <fmt/format.h>

#include "tools/cli/process.hpp"
#include "tools/cli/progress.hpp"
#include "tools/common/text.hpp"
#include "tools/explain/explain.hpp"
#include "tools/results/summaries.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

/// Prints each warning once.
class Warnings {
 public:
  void tell(const std::string& warning, const std::string& about = "") {
    if (!told_.insert(warning).second) return;
    fmt::print(stderr, "warning: {}{}\n", about, text::printable(warning));
  }
  void tell_all(const std::vector<std::string>& warnings, const std::string& about = "") {
    for (const std::string& warning : warnings) tell(warning, about);
  }
  void tell_of_inputs(const Plan& plan) {
    tell_all(plan.warnings);
    for (const PlannedRun& run : plan.runs) {
      tell_all(run.problem->warnings);
      tell_all(run.platform->warnings());
    }
  }

 private:
  std::set<std::string> told_;
};

int conclude(const StudyResult& study, const fs::path& folder, bool quiet, Warnings& warnings) {
  if (!quiet) fmt::print("{}", results_text(study));
  std::fflush(stdout);
  int failed = 0;
  for (const RunResult& run : study.runs) {
    warnings.tell_all(run.warnings, fmt::format("run {}: ", run.number));
    for (const PublishedFigure& entry : run.published) {
      if (run.ok() && !entry.simulated)
        warnings.tell("the runs have no " + entry.quantity + " to compare");
    }
    if (!run.error) continue;
    ++failed;
    fmt::print(stderr, "run {} failed: {}\n", run.number, text::printable(*run.error));
  }
  if (!quiet) {
    const fs::path page = folder / "report.html";
    fmt::print("{} of {} runs succeeded. See {}\n", length(study.runs) - failed, length(study.runs),
               text::printable((fs::exists(page) ? page : folder).string()));
  }
  return failed > 0 ? exit_failed_run : 0;
}

fs::path default_folder(const Plan& plan, Shard shard) {
  const fs::path folder = fs::path("results") / plan.name;
  return shard.count == 1 ? folder : folder / fmt::format("shard-{}", shard.index);
}

StudyOutcome run_with_progress(const Plan& plan, RunFlags flags) {
  Progress progress(length(plan.runs), flags.quiet);
  std::optional<InterruptWatch> watch;
  if (!flags.sweep.make_computer) watch.emplace();
  flags.sweep.should_stop = InterruptWatch::was_interrupted;
  flags.sweep.on_progress = [&](int done, int failed) { progress.show(done, failed); };
  flags.sweep.on_log = [&](int run, const std::string& log) {
    progress.clear();
    fmt::print("Run {}:\n{}\n", run, text::printable(log));
  };
  flags.sweep.on_resume = [&](int done, int dropped) {
    if (flags.quiet) return;
    progress.clear();
    fmt::print(stderr, "Resuming with {} of {} runs done.\n", done, plan.runs.size());
    if (dropped == 0) return;
    fmt::print(stderr, "{} stored runs are dropped: their inputs, settings or program changed.\n",
               dropped);
  };
  return run_study(plan, flags.sweep, flags.out);
}

}  // namespace

int command_run(const StudyRequest& request, RunFlags flags, const Backend& backend) {
  const Plan plan = plan_study(request);
  flags.sweep.make_computer = backend.make_computer;
  if (!backend.writes) {
    run_study(plan, flags.sweep);
    return 0;
  }
  Warnings warnings;
  warnings.tell_of_inputs(plan);
  if (flags.out.empty()) flags.out = default_folder(plan, request.shard);
  const StudyOutcome outcome = run_with_progress(plan, flags);
  if (outcome.interrupted) {
    fmt::print(stderr, "Stopped. {} of {} runs are kept in {}; add --resume to go on.\n",
               outcome.results.runs.size(), plan.runs.size(), flags.out.string());
    return exit_interrupted;
  }
  if (flags.report && request.shard.count == 1) warnings.tell_all(report_study(flags.out));
  const int status = conclude(outcome.results, flags.out, flags.quiet, warnings);
  return outcome.bad_input ? exit_bad_input : status;
}

int command_check(const StudyRequest& request) {
  const Plan plan = plan_study(request);
  Warnings().tell_of_inputs(plan);
  for (const PlannedRun& run : plan.runs) {
    fmt::print("{:>5}  {}\n", run.number, text::printable(scenario_text(run.written)));
  }
  fmt::print("{} {}, and nothing wrong.\n", plan.runs.size(),
             plan.runs.size() == 1 ? "run" : "runs");
  return 0;
}

int command_explain(StudyRequest request, fs::path out) {
  request.document = R"({"title": "A sparse solve, step by step",
                         "problem": {"name": "grid2d", "size": 3}, "nodes": 4})";
  const Plan plan = plan_study(request);
  const Explanation explanation = explain_study(plan);
  Warnings warnings;
  warnings.tell_of_inputs(plan);
  warnings.tell_all(explanation.warnings);
  if (out.empty()) out = "results/explain";
  OutputFolder(out).write("explain.html", explanation.page);
  fmt::print("See {}\n", text::printable((out / "explain.html").string()));
  return 0;
}

int command_report(const fs::path& folder) {
  Warnings().tell_all(report_study(folder));
  fmt::print("See {}\n", text::printable((folder / "report.html").string()));
  return 0;
}

int command_merge(const std::vector<fs::path>& shards, const fs::path& out) {
  const StudyResult study = merge_study(shards, out);
  Warnings warnings;
  warnings.tell_all(report_study(out));
  return conclude(study, out, /*quiet=*/false, warnings);
}

int command_calibrate(CalibrationRequest request) {
  const InterruptWatch watch;
  request.sweep.should_stop = InterruptWatch::was_interrupted;
  request.tell = [](const std::string& line) { fmt::print(stderr, "{}\n", line); };
  const std::string fitted = fit_platform(request);
  if (request.out.empty()) fmt::print("{}", fitted);
  return 0;
}

}  // namespace sparsecube
