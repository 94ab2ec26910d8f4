#pragma once

#include "algorithms/mapping/models/factor_model.hpp"
#include "tools/heuristics/answers.hpp"
#include "tools/heuristics/question.hpp"
#include "tools/sweep/sweep.hpp"

namespace sparsecube {

/// `should_stop` has ended the work.
struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error("stopped") {}
};

/// Times the factorization of one planned run under many mappings, which must be valid. If it runs
/// tasks, these give the owners and priorities of the tasks, and not of the columns. Whatever
/// touches SimGrid or a heuristic is done in a worker. If that fails, RunError is thrown.
class Evaluator {
 public:
  /// Orders the problem. Throws InputError unless the plan is one run of the task `cholesky`.
  Evaluator(const Plan& plan, SweepOptions options);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  /// What a heuristic is told, and what it must place.
  Question question() const;
  ToPlace to_place() const;

  /// The mapping or schedule of a plan that differs from the first in no other key.
  Mapping mapping_of(const Plan& plan) const;
  /// The `phases.factor.time` of a run with each.
  std::vector<double> simulate(const std::vector<Mapping>& mappings) const;
  /// Throws InputError if the factorization has no model.
  double estimate(const Mapping& mapping);

 private:
  /// Gives the owners, and may call the run's own heuristic for them.
  using Placer = std::function<Mapping(const std::function<Mapping()>&)>;

  void analyse_once();
  void lend(AnalysisHooks& hooks, const Placer& placer) const;
  std::string attempt(const PlannedRun& run, const std::function<void(AnalysisHooks&)>& lender,
                      const ClaimMemory& claim) const;
  std::vector<std::string> in_workers(int count, const decltype(WorkerPool::work)& work) const;

  PlannedRun run_;
  SweepOptions options_;
  Layout layout_;  ///< it has a mapping only if it has tasks
  sim::Machine machine_;
  std::optional<MappingProblem> columns_;
  std::optional<SchedulingProblem> tasks_;
  FactorModel model_;
};

}  // namespace sparsecube
