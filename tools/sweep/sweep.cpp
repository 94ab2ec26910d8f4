#include "tools/sweep/sweep.hpp"

#include <fmt/format.h>

#include <chrono>
#include <deque>
#include <fstream>
#include <iterator>

#include "tools/common/resources.hpp"
#include "tools/problems/files.hpp"
#include "tools/records/ranges.hpp"
#include "tools/records/results_json.hpp"
#include "tools/scenario/plausible.hpp"
#include "tools/sweep/shared_work.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

/// Where several choices have the option, the one for which the scenario sets it is meant.
double place_on_axis(const PlannedRun& run) {
  const std::string& axis = run.settings.values.text("x_axis");
  for (const auto& [key, written] : run.written) {
    const std::optional<double> given = number_of(written.options.get(axis));
    if (given && !run.settings.values.has(axis)) return *given;
  }
  return x_value(run.settings).value_or(0);
}

/// Tells builds apart, since a user's own program may have changed its heuristic.
std::string build_identity() {
  std::error_code unknown;
  const fs::path program = "/proc/self/exe";
  return fmt::format("{} {} {}", version(), fs::file_size(program, unknown),
                     fs::last_write_time(program, unknown).time_since_epoch().count());
}

/// A checksum of all that a run's figures depend on.
std::string identity_of(const PlannedRun& run, const std::string& build) {
  std::string all = build + scenario_text(run.written.without({"published", "x_axis"}));
  for (const auto& [key, checksum] : run.inputs.without({"published"})) all += key + checksum;
  for (const auto& [name, value] : run.platform->constants()) all += fmt::format(" {}", value);
  const bool has_files = run.settings.has("save") || run.settings.values.flag("trace");
  return sha256(fmt::format("{} {}", all, has_files ? run.number : 0));
}

/// Adds what the plan knows of a run to what the run has found.
RunResult completed(RunResult result, const PlannedRun& run) {
  result.number = run.number;
  result.scenario = run.scenario;
  result.settings = run.written;
  result.inputs = run.inputs;
  result.published = run.published;
  for (const std::string& warning : run.problem->warnings) result.warnings.push_back(warning);
  for (const std::string& warning : run.platform->warnings()) result.warnings.push_back(warning);
  if (run.settings.has("problem")) {
    const ProblemSize size = size_of(*run.problem);
    result.problem_size = {size.rows, size.columns, size.nonzeros};
  }
  if (run.settings.has("x_axis")) {
    result.place = {run.settings.values.text("x_axis"), place_on_axis(run)};
  }
  return result;
}

class Sweep {
 public:
  Sweep(const Plan& plan, const SweepOptions& options, OutputFolder* folder,
        std::function<void(std::vector<RunResult>)> so_far)
      : plan_(plan),
        options_(options),
        folder_(folder),
        so_far_(std::move(so_far)),
        results_(plan.runs.size()) {
    const std::string build = build_identity();
    std::map<std::string, std::size_t> place;
    const auto add = [&](const PlannedRun& run, Index k) {
      const std::string identity = identity_of(run, build);
      const auto [found, is_new] = place.try_emplace(identity, jobs_.size());
      if (is_new) jobs_.push_back({identity, &run});
      jobs_[found->second].users.emplace_back(k, length(results_[k]));
      results_[k].emplace_back();
    };
    for (Index k = 0; k < length(plan.runs); ++k) {
      add(plan.runs[k], k);
      for (PlannedRun& repeat : repeats_of(plan.runs[k]))
        add(repeats_.emplace_back(std::move(repeat)), k);
    }
  }

  SweepEnd run() {
    if (folder_) restore();
    if (options_.make_computer) {
      for (const Job& job : jobs_) finish(job, {perform(job, {})});
    } else {
      if (folder_) share_work();
      const WorkerPool pool{
          options_.jobs,
          options_.timeout,
          [this](int job, const ClaimMemory& claim) { return perform(jobs_[job], claim); },
          [this](int job, const WorkerEnd& end) { finish(jobs_[job], end); },
          options_.should_stop,
          options_.fork};
      end_.interrupted = !pool.run(length(jobs_));
    }
    end_.runs = ended_runs();
    return std::move(end_);
  }

 private:
  struct Job {
    std::string identity;
    const PlannedRun* run = nullptr;
    std::vector<std::pair<Index, Index>> users;  ///< their places in `results_`
  };
  /// A run and then its repeats, each once it has ended.
  using Results = std::vector<std::optional<RunResult>>;
  using Clock = std::chrono::steady_clock;

  fs::path store() const { return folder_->state() / "finished"; }

  /// Takes the jobs that are stored off the list, and empties the store of all others.
  void restore() {
    std::set<fs::path> valid;
    std::erase_if(jobs_, [&](const Job& job) {
      const fs::path file = store() / job.identity;
      if (!options_.resume) return false;
      std::ifstream stream(file);
      const auto stored = outcome_from(std::string(std::istreambuf_iterator<char>(stream), {}));
      const auto is_intact = [&](const auto& saved) { return folder_->keep(saved.second); };
      if (!stored || !std::ranges::all_of(stored->result.files, is_intact)) return false;
      valid.insert(file);
      record(job, stored->result);
      return true;
    });
    int outdated = 0;
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(store(), absent)) {
      if (options_.keeps_others || valid.contains(entry.path())) continue;
      outdated += fs::remove(entry.path(), absent);
    }
    if (options_.resume) options_.on_resume(done_, outdated);
  }

  void share_work() {
    shared_.emplace(folder_->drafts() / "shared");
    for (const Job& job : jobs_) shared_->expect(*job.run);
  }

  std::string perform(const Job& job, const ClaimMemory& claim) const {
    RunSurroundings surroundings{.make_computer = options_.make_computer, .claim_memory = claim};
    if (folder_) surroundings.files = folder_->drafts();
    const PlannedRun& run = *job.run;
    if (shared_) surroundings.lend = [&](AnalysisHooks& hooks) { shared_->lend_to(run, hooks); };
    return outcome_text(execute_run(run, surroundings));
  }

  /// A crash, a timeout or a bad file may not recur, so only other ends are stored.
  void finish(const Job& job, const WorkerEnd& end) {
    const std::optional<RunOutcome> outcome = outcome_from(end.output);
    if (!outcome) {
      return record(job,
                    {.error = end.failure.empty() ? "the worker gave no result" : end.failure});
    }
    end_.bad_input |= outcome->bad_input;
    if (folder_) {
      for (const auto& [key, name] : outcome->result.files) folder_->install_draft(name);
      if (!outcome->bad_input) write_file(store() / job.identity, end.output);
    }
    if (!outcome->log.empty()) options_.on_log(job.run->number, outcome->log);
    record(job, outcome->result);
    // This takes at most a hundredth of the time.
    if (const Clock::time_point start = Clock::now(); folder_ && start > next_update_) {
      so_far_(ended_runs());
      next_update_ = start + 100 * (Clock::now() - start);
    }
  }

  void record(const Job& job, const RunResult& result) {
    for (const auto& [k, place] : job.users) {
      results_[k][place] = place == 0 ? completed(result, plan_.runs[k]) : result;
      if (!have_ended(results_[k])) continue;
      std::vector<const RunResult*> repeats;
      for (const auto& repeat : std::span(results_[k]).subspan(1)) repeats.push_back(&*repeat);
      keep_plausible_figures(*results_[k].front(), repeats);
      results_[k].resize(1);
      ++done_;
      failed_ += !results_[k].front()->ok();
      options_.on_end(plan_.runs[k].number);
    }
    options_.on_progress(done_, failed_);
  }

  static bool have_ended(const Results& results) {
    return std::ranges::all_of(results, [](const auto& result) { return result.has_value(); });
  }

  std::vector<RunResult> ended_runs() const {
    std::vector<RunResult> runs;
    for (const Results& results : results_) {
      if (have_ended(results)) runs.push_back(*results.front());
    }
    return runs;
  }

  const Plan& plan_;
  const SweepOptions& options_;
  OutputFolder* folder_;
  std::function<void(std::vector<RunResult>)> so_far_;
  std::vector<Job> jobs_;
  std::optional<SharedWork> shared_;
  std::deque<PlannedRun> repeats_;  ///< on the plausible machines
  std::vector<Results> results_;
  int done_ = 0;
  int failed_ = 0;
  Clock::time_point next_update_;
  SweepEnd end_;
};

}  // namespace

SweepEnd sweep(const Plan& plan, const SweepOptions& options, OutputFolder* folder,
               const std::function<void(std::vector<RunResult>)>& so_far) {
  return Sweep(plan, options, folder, so_far).run();
}

}  // namespace sparsecube
