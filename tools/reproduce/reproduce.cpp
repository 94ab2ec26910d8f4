#include "tools/reproduce/reproduce.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cstring>
#include <thread>

#include "tools/reproduce/pages/pages.hpp"
#include "tools/reproduce/paper_plan.hpp"
#include "tools/reproduce/time_left.hpp"
#include "tools/scenario/plausible.hpp"
#include "tools/study/study.hpp"

namespace sparsecube::reproduce {
namespace {

double guessed_seconds(const Paper& paper) {
  double seconds = 0;
  for (const PaperScenario& scenario : paper.scenarios) seconds += scenario.seconds;
  return seconds;
}

std::vector<Finding> findings_of(const Paper& paper, const std::vector<RunResult>& runs) {
  const Readings readings(paper, runs);
  std::vector<Finding> findings;
  findings.reserve(paper.claims.size());
  for (const Claim& claim : paper.claims) findings.push_back(judge(claim, readings));
  return findings;
}

/// Gives plausible machines to the runs that a close verdict rests on. Returns whether any has.
bool add_uncertainty(const Paper& paper, const std::vector<Finding>& findings, Plan& plan) {
  std::map<const sim::Platform*, std::shared_ptr<const PlausibleMachines>> machines;
  for (std::size_t k = 0; k < findings.size(); ++k) {
    const Claim& claim = paper.claims[k];
    if (!findings[k].close || claim.uncertainty == 0) continue;
    for (PlannedRun& run : plan.runs) {
      if (!reads(claim, facts_of(run.scenario, run.written))) continue;
      auto& drawn = machines[run.platform.get()];
      if (!drawn) drawn = std::make_shared<PlausibleMachines>(*run.platform, claim.uncertainty);
      run.plausible = drawn;
    }
  }
  return !machines.empty();
}

/// For a shell.
std::string quoted_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) || std::strchr("-_./", c); };
  if (std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return quoted + "'";
}

class Reproducer {
 public:
  explicit Reproducer(const Request& request) : request_(request), downloads_(request) {}

  bool reproduce(const std::vector<Paper>& papers) {
    OutputFolder front(request_.out);
    front.require_free("index.html");
    for (const Paper& paper : papers) left_.ahead += guessed_seconds(paper);
    for (const Paper& paper : papers) {
      const Summary summary = reproduce(paper);
      for (const std::string& warning : write_front_page(front))
        request_.tell("warning: " + warning);
      request_.on_paper(summary);
      if (request_.sweep.should_stop()) return false;
    }
    return true;
  }

 private:
  using Clock = std::chrono::steady_clock;

  Summary reproduce(const Paper& paper) {
    const std::filesystem::path folder = request_.out / paper.name;
    OutputFolder(folder).require_free("index.html");
    PaperPlan planned = plan_paper(paper, request_, downloads_);
    for (const std::string& warning : planned.plan.warnings) request_.tell("warning: " + warning);
    left_.ahead -= guessed_seconds(paper);

    StudyResult study = make_runs(paper.name, planned, folder);
    std::vector<Finding> findings = findings_of(paper, planned.runs);
    if (!request_.sweep.should_stop() && add_uncertainty(paper, findings, planned.plan)) {
      study = make_runs(paper.name + ", close findings", planned, folder);
      findings = findings_of(paper, planned.runs);
    }
    const Reproduction made{paper, study, planned.runs, findings, command_for(paper)};
    OutputFolder out(folder);
    for (const std::string& warning : write_paper_page(made, out))
      request_.tell("warning: " + warning);
    return summary_of(made);
  }

  std::string command_for(const Paper& paper) const {
    return fmt::format(
        "sparsecube reproduce {}{}", quoted_word(paper.given_as),
        request_.most_nodes > 0 ? fmt::format(" --max-nodes {}", request_.most_nodes) : "");
  }

  /// Puts the runs that end in their places in `planned`.
  StudyResult make_runs(const std::string& name, PaperPlan& planned,
                        const std::filesystem::path& folder) {
    std::map<int, double> seconds = planned.seconds;
    for (const PlannedRun& run : planned.plan.runs) {
      if (run.plausible) seconds[run.number] *= length(run.plausible->platforms);
      left_.ahead += seconds[run.number];
    }
    int done = 0;
    bool has_resumed = false;
    SweepOptions options = request_.sweep;
    options.resume = options.keeps_others = true;
    options.on_resume = [&](int, int) { has_resumed = true; };
    options.on_end = [&](int run) {
      ++done;
      left_.ahead -= seconds[run];
      if (!has_resumed) return;
      left_.made += seconds[run];
      left_.last_end = elapsed();
    };
    options.should_stop = [&] {
      show(fmt::format("{}: {} of {} runs", name, done, planned.plan.runs.size()));
      return request_.sweep.should_stop();
    };
    StudyResult study = run_study(planned.plan, options, folder).results;
    for (const RunResult& run : study.runs) {
      *std::ranges::lower_bound(planned.runs, run.number, {}, &RunResult::number) = run;
    }
    return study;
  }

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  void show(const std::string& words) {
    if (elapsed() < shown_ + 0.25) return;
    shown_ = elapsed();
    const int cores = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
    const int jobs = request_.sweep.jobs > 0 ? request_.sweep.jobs : cores;
    request_.on_progress(left_.share_done(), words + ", " + left_.text(shown_, jobs));
  }

  const Request& request_;
  Downloads downloads_;
  TimeLeft left_;
  Clock::time_point start_ = Clock::now();
  double shown_ = 0;
};

}  // namespace

bool reproduce_papers(std::vector<Paper> papers, const Request& request) {
  std::vector<Paper> distinct;
  for (Paper& paper : papers) {
    const auto same = std::ranges::find(distinct, paper.name, &Paper::name);
    if (same == distinct.end()) {
      distinct.push_back(std::move(paper));
    } else if (!std::filesystem::equivalent(same->folder, paper.folder)) {
      throw InputError(fmt::format("two papers are called {}; rename one's folder", paper.name));
    }
  }
  std::ranges::stable_sort(distinct, {}, guessed_seconds);
  return Reproducer(request).reproduce(distinct);
}

}  // namespace sparsecube::reproduce
