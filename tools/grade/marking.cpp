#include "tools/grade/marking.hpp"

#include <fmt/format.h>

#include <cmath>

#include "tools/common/resources.hpp"
#include "tools/grade/replay.hpp"
#include "tools/heuristics/users_heuristics.hpp"
#include "tools/records/results_json.hpp"

namespace sparsecube::grade {
namespace fs = std::filesystem;
namespace {

/// For the simulation that follows a submission's answer, however bad that is.
constexpr double most_simulation_seconds = 300;

/// In a worker: makes the program a choice for the stage, and returns the choice's name.
std::string enter_program(const StudentProgram& program, const std::string& stage) {
  std::string name = "submission";
  const auto map = [&program](const MappingProblem& problem, const Options&) {
    Mapping mapping;
    program.ask(question_for(problem), most_answer_bytes(problem.columns()),
                [&](const std::string& output) { mapping = mapping_in(output, problem); });
    return mapping;
  };
  const auto order = [&program](const OrderingProblem& problem, const Options&) {
    Ordering ordering;
    program.ask(question_for(problem), most_answer_bytes(problem.graph.count()),
                [&](const std::string& output) { ordering = ordering_in(output, problem); });
    return ordering;
  };
  const auto prepare = [&program](const Layout& layout, const sim::Machine&, const Options&) {
    return FactorPrograms{recorded_factorization(program, layout)};
  };
  if (stage == "mapping") mappings().add({.name = name, .map = map});
  if (stage == "ordering") orderings().add({.name = name, .order = order});
  if (stage == "factor") factorizations().add({.name = name, .prepare = prepare});
  return name;
}

RunResult result_of_worker(const WorkerEnd& end) {
  if (std::optional<RunOutcome> outcome = outcome_from(end.output)) return outcome->result;
  return {.error = "the simulation of its answer did not end well\n" + end.failure};
}

class Marker {
 public:
  Marker(const Lab& lab, const Sandbox& sandbox, const fs::path& scratch,
         const SweepOptions& options)
      : lab_(lab), sandbox_(sandbox), scratch_(fs::absolute(scratch)), options_(options) {}

  std::optional<Marks> mark(const std::vector<Submission>& submissions) {
    if (!run_reference()) return {};
    for (const Submission& submission : submissions) {
      Marked& marked = marks_.all.emplace_back(Marked{submission, {}, submission.fault});
      if (marked.ok() && lab_.stage == "factor" && !submission.is_python()) {
        marked.failure = "this lab takes a .py file";
      }
    }
    for (const PlannedRun& run : lab_.plan.runs) {
      if (!run_those_still_in(run)) return {};
    }
    for (Marked& marked : marks_.all) {
      if (marked.ok()) give_mark(marked);
    }
    return std::move(marks_);
  }

 private:
  bool run_reference() {
    SweepEnd end =
        sweep(lab_.plan, {.jobs = options_.jobs, .should_stop = options_.should_stop}, nullptr, {});
    if (end.interrupted) return false;
    for (const RunResult& run : end.runs) {
      if (run.ok() && factorization_of(run).time > 0) continue;
      throw InputError(fmt::format("{}: the reference fails in run {}, so nothing is marked: {}",
                                   lab_.file.string(), run.number,
                                   run.error.value_or("it takes no time")));
    }
    marks_.reference = std::move(end.runs);
    return true;
  }

  bool run_those_still_in(const PlannedRun& run) {
    std::vector<Marked*> field;
    for (Marked& marked : marks_.all) {
      if (marked.ok()) field.push_back(&marked);
    }
    const auto work = [&](int job, const ClaimMemory& claim) {
      const fs::path folder = scratch_ / fmt::format("{}-{}", run.number, job);
      const RunOutcome outcome = attempt(run, field[job]->submission, folder, claim);
      std::error_code left_for_later;
      fs::remove_all(folder, left_for_later);
      return outcome_text(outcome);
    };
    const auto finish = [&](int job, const WorkerEnd& end) {
      RunResult result = result_of_worker(end);
      field[job]->failure = result.error.value_or("");
      if (result.ok()) field[job]->runs.push_back(std::move(result));
      tell_progress();
    };
    return WorkerPool{options_.jobs, lab_.allowance.seconds + most_simulation_seconds, work, finish,
                      options_.should_stop}
        .run(length(field));
  }

  RunOutcome attempt(PlannedRun run, const Submission& submission, const fs::path& folder,
                     const ClaimMemory& claim) const try {
    const fs::path helper = lab_.stage == "factor" ? resource_folder() / "labs/recorder.py" : "";
    const StudentProgram program(submission, helper, folder, sandbox_);
    run.settings.choices[lab_.stage] = {enter_program(program, lab_.stage)};
    return execute_run(run, {.claim_memory = claim});
  } catch (const fs::filesystem_error& error) {
    return {{.error = "it could not be copied: " + error.code().message()}};
  }

  /// A submission that has failed is done with all its runs.
  void tell_progress() const {
    int done = 0, failed = 0;
    for (const Marked& marked : marks_.all) {
      done += marked.ok() ? length(marked.runs) : length(lab_.plan.runs);
      failed += !marked.ok();
    }
    options_.on_progress(done, failed);
  }

  void give_mark(Marked& marked) const {
    double logarithms = 0;
    for (Index k = 0; k < length(marked.runs); ++k) {
      logarithms += std::log(factorization_of(marked.runs[k]).time /
                             factorization_of(marks_.reference[k]).time);
    }
    marked.ratio = std::exp(logarithms / length(marked.runs));
    marked.mark = lab_.mark_for(marked.ratio);
  }

  const Lab& lab_;
  const Sandbox& sandbox_;
  fs::path scratch_;
  const SweepOptions& options_;
  Marks marks_;
};

}  // namespace

const PhaseResult& factorization_of(const RunResult& run) { return *run.phases.find("factor"); }

std::optional<Marks> mark_submissions(const Lab& lab, const std::vector<Submission>& submissions,
                                      const Sandbox& sandbox, const fs::path& scratch,
                                      const SweepOptions& options) {
  return Marker(lab, sandbox, scratch, options).mark(submissions);
}

}  // namespace sparsecube::grade
