#include "tools/study/sweep/sweep.hpp"

#include <fmt/core.h>

#include <chrono>
#include <fstream>

#include "tools/problems/files.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/resources.hpp"
#include "tools/study/results/results.hpp"
#include "tools/study/sweep/execute.hpp"
#include "tools/study/sweep/progress.hpp"
#include "tools/study/text.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

/// Tells builds apart, since a user's own program may have changed its heuristic.
std::string build_identity() {
  std::error_code unknown;
  const fs::path program = "/proc/self/exe";
  return fmt::format("{} {} {}", version(), fs::file_size(program, unknown),
                     fs::last_write_time(program, unknown).time_since_epoch().count());
}

/// A checksum of all that a run's figures depend on.
std::string identity_of(const PlannedRun& run, const std::string& build) {
  Json settings = run.written;
  Json inputs = run.inputs;
  settings.erase("published");
  settings.erase("x_axis");
  inputs.erase("published");
  const bool has_files = run.settings.has("save") || run.settings.values.flag("trace");
  return sha256(fmt::format("{}\n{}\n{}\n{}\n{}", build, json_text(settings), json_text(inputs),
                            json_text(run.platform->constants()), has_files ? run.number : 0));
}

class Sweep {
 public:
  Sweep(const Plan& plan, const SweepOptions& options, const Backend& backend, OutputFolder* folder)
      : plan_(plan),
        options_(options),
        backend_(backend),
        folder_(folder),
        figures_(plan.runs.size()),
        progress_(length(plan.runs), options.quiet) {
    const std::string build = build_identity();
    std::map<std::string, std::size_t> place;
    for (Index k = 0; k < length(plan.runs); ++k) {
      const std::string identity = identity_of(plan.runs[k], build);
      const auto [found, is_new] = place.try_emplace(identity, jobs_.size());
      if (is_new) jobs_.push_back({identity});
      jobs_[found->second].runs.push_back(k);
    }
  }

  SweepEnd run() {
    if (folder_) restore();
    if (backend_.make_computer) {
      for (const Job& job : jobs_) finish(job, {perform(job, {})});
    } else {
      const WorkerPool pool{
          options_.jobs, options_.timeout,
          [this](int job, const ClaimMemory& claim) { return perform(jobs_[job], claim); },
          [this](int job, const WorkerEnd& end) { finish(jobs_[job], end); }};
      end_.interrupted = !pool.run(length(jobs_));
    }
    end_.results = results_of(plan_, figures_);
    return std::move(end_);
  }

 private:
  struct Job {
    std::string identity;
    std::vector<Index> runs;
  };
  using Clock = std::chrono::steady_clock;

  fs::path store() const { return folder_->state() / "finished"; }

  /// Takes the jobs that are stored off the list, and empties the store of all others.
  void restore() {
    std::set<fs::path> valid;
    std::erase_if(jobs_, [&](const Job& job) {
      const fs::path file = store() / job.identity;
      const Json figures =
          options_.resume ? Json::parse(std::ifstream(file), nullptr, false) : Json();
      const auto is_intact = [&](const Json& name) { return folder_->keep(label_of(name)); };
      if (!figures.is_object()) return false;
      const Json files = figures.value("files", Json::object());
      if (!std::all_of(files.begin(), files.end(), is_intact)) return false;
      valid.insert(file);
      record(job, figures);
      return true;
    });
    int outdated = 0;
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(store(), absent)) {
      if (!valid.contains(entry.path())) outdated += fs::remove(entry.path(), absent);
    }
    fs::create_directory(folder_->drafts() / "orderings", absent);
    if (!options_.resume || options_.quiet) return;
    progress_.clear();
    fmt::print(stderr, "Resuming with {} of {} runs done.\n", done_, plan_.runs.size());
    if (outdated == 0) return;
    fmt::print(stderr, "{} stored runs are dropped: their inputs, settings or program changed.\n",
               outdated);
  }

  std::string perform(const Job& job, const ClaimMemory& claim) const {
    RunSurroundings surroundings{.backend = backend_, .claim_memory = claim};
    if (folder_) surroundings.files = folder_->drafts();
    if (folder_ && jobs_.size() > 1) surroundings.orderings = folder_->drafts() / "orderings";
    return json_text(execute_run(plan_.runs[job.runs.front()], surroundings));
  }

  /// A crash, a timeout or a bad file may not recur, so only other ends are stored.
  void finish(const Job& job, const WorkerEnd& end) {
    const Json outcome = Json::parse(end.output, nullptr, false);
    if (!outcome.is_object()) {
      return record(job,
                    {{"error", end.failure.empty() ? "the worker gave no result" : end.failure}});
    }
    const Json& figures = outcome["figures"];
    end_.bad_input |= outcome["bad_input"].get<bool>();
    if (folder_) {
      for (const Json& name : figures.value("files", Json::object())) folder_->install_draft(name);
      if (outcome["bad_input"] == false) write_file(store() / job.identity, json_text(figures));
    }
    if (const std::string printed = outcome["print"]; !printed.empty() && backend_.writes) {
      progress_.clear();
      fmt::print("Run {}:\n{}\n", plan_.runs[job.runs.front()].number, text::printable(printed));
    }
    record(job, figures);
    if (folder_ && Clock::now() > next_update_) update_results();
  }

  void record(const Job& job, const Json& figures) {
    for (const Index k : job.runs) figures_[k] = figures;
    done_ += length(job.runs);
    if (figures.contains("error")) failed_ += length(job.runs);
    progress_.show(done_, failed_);
  }

  /// Spends at most a hundredth of the time on keeping results.json current.
  void update_results() {
    const Clock::time_point start = Clock::now();
    folder_->write("results.json", json_text(results_of(plan_, figures_), 1) + "\n");
    next_update_ = start + 100 * (Clock::now() - start);
  }

  const Plan& plan_;
  const SweepOptions& options_;
  const Backend& backend_;
  OutputFolder* folder_;
  std::vector<Job> jobs_;
  std::vector<Json> figures_;  ///< for each run; null until it ends
  Progress progress_;
  int done_ = 0;
  int failed_ = 0;
  Clock::time_point next_update_;
  SweepEnd end_;
};

}  // namespace

SweepEnd sweep(const Plan& plan, const SweepOptions& options, const Backend& backend,
               OutputFolder* folder) {
  return Sweep(plan, options, backend, folder).run();
}

}  // namespace sparsecube
