#include "tools/results/comparisons.hpp"

#include "tools/records/leaves.hpp"
#include "tools/records/ranges.hpp"

namespace sparsecube {
namespace {

/// The successful runs of a study, by scenario, nodes and all settings but the ignored ones.
class RunIndex {
 public:
  RunIndex(const std::vector<RunResult>& runs, std::vector<std::string_view> ignored)
      : ignored_(std::move(ignored)) {
    for (const RunResult& run : runs) {
      if (run.ok()) runs_.try_emplace({series_of(run), run.nodes()}, &run);
    }
  }

  /// The first run that differs from `run` only in having that many nodes, or null.
  const RunResult* on(int nodes, const RunResult& run) const {
    const auto found = runs_.find({series_of(run), nodes});
    return found == runs_.end() ? nullptr : found->second;
  }

 private:
  std::string series_of(const RunResult& run) const {
    return run.scenario.name + identity_of(run.settings.without(ignored_));
  }

  std::vector<std::string_view> ignored_;
  std::map<std::pair<std::string, int>, const RunResult*> runs_;
};

Figure ratio_of(Figure above, Figure under) {
  return above && under && *above > 0 && *under > 0 ? Figure(*above / *under) : Figure();
}

Figure speedup_of(const RunResult& run, const RunResult* base, const std::string& expression) {
  return base ? ratio_of(figure_of(*base, expression), figure_of(run, expression)) : Figure();
}

Figure error_of(Figure ours, Figure published) {
  return ours && published ? Figure(*ours / *published - 1) : Figure();
}

Figure operations_per_second(const RunResult* run) {
  if (run == nullptr || !run->solution) return {};
  return ratio_of(run->solution->operations_per_iteration, run->solution->time_per_iteration);
}

void add_speedups(RunResult& run, const RunResult* one_node) {
  run.speedup = speedup_of(run, one_node, run.speedup_quantity());
  for (auto& [name, phase] : run.phases)
    phase.speedup = speedup_of(run, one_node, time_per_call(name));
}

void add_ranges(RunResult& run, const RunResult* one_node) {
  if (run.plausible.empty()) return;
  run.time_range = range_of(run, "time");
  run.speedup_range = speedup_range_of(run, one_node, run.speedup_quantity());
  for (auto& [name, phase] : run.phases) {
    // What the host does is no part of a phase's `time`.
    phase.time_range =
        phase.calls > 0 ? range_of(run, "phases." + name + ".time") : Range(std::array{0.0, 0.0});
    phase.speedup_range = speedup_range_of(run, one_node, time_per_call(name));
  }
}

void compare_with_published(RunResult& run, const RunIndex& index) {
  for (PublishedFigure& entry : run.published) {
    entry.simulated = figure_of(run, entry.quantity);
    entry.error = error_of(entry.simulated, entry.value);
    entry.simulated_range = range_of(run, entry.quantity);
    if (!entry.speedup) continue;
    const RunResult* base = index.on(entry.base_nodes, run);
    entry.simulated_speedup_range =
        entry.whole_run ? run.speedup_range : speedup_range_of(run, base, entry.quantity);
    entry.simulated_speedup = entry.whole_run ? run.speedup : speedup_of(run, base, entry.quantity);
    entry.speedup_error = error_of(entry.simulated_speedup, entry.speedup);
  }
}

}  // namespace

void compare_runs(StudyResult& study) {
  const RunIndex same_problem(study.runs, {"nodes", "published", "x_axis", "trace", "save"});
  const RunIndex any_problem(study.runs, {"nodes", "published", "problem", "trace", "save"});
  for (RunResult& run : study.runs) {
    if (!run.ok()) continue;
    // The problem grows with the nodes, so the rates are compared (Oh 1993, section 5).
    run.scaled_speedup =
        ratio_of(operations_per_second(&run), operations_per_second(any_problem.on(1, run)));
    add_speedups(run, same_problem.on(1, run));
    add_ranges(run, same_problem.on(1, run));
    compare_with_published(run, same_problem);
  }
  study.agreement = agreement_of(study.runs);
  const std::vector<Leaderboard> boards = leaderboards_of(study);
  study.leaderboard = boards.empty() ? std::nullopt : std::optional(boards.front());
  study.further_leaderboards.assign(boards.begin() + !boards.empty(), boards.end());
}

}  // namespace sparsecube
