#pragma once

#include "algorithms/mapping/models/factor_model.hpp"
#include "tools/sweep/sweep.hpp"

namespace sparsecube {

/// `should_stop` has ended the work.
struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error("stopped") {}
};

/// Times the factorization of one planned run under many mappings, which must be valid. Whatever
/// touches SimGrid or a heuristic is done in a worker. If that fails, RunError is thrown.
class Evaluator {
 public:
  /// Orders the problem. Throws InputError unless the plan is one run of the task `cholesky`.
  Evaluator(const Plan& plan, SweepOptions options);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  const MappingProblem& problem() const { return *problem_; }

  /// The mapping of a plan that differs from the first in no other key.
  Mapping mapping_of(const Plan& plan) const;
  /// The `phases.factor.time` of a run with each.
  std::vector<double> simulate(const std::vector<Mapping>& mappings) const;
  /// Throws InputError if the factorization has no model.
  double estimate(const Mapping& mapping);

 private:
  using MappingHook = decltype(AnalysisHooks::reuse_mapping);
  std::string attempt(const PlannedRun& run, const MappingHook& hook, const ClaimMemory&) const;
  std::vector<std::string> in_workers(int count, const decltype(WorkerPool::work)& work) const;

  PlannedRun run_;
  SweepOptions options_;
  Ordering ordering_;
  std::vector<Index> parent_;
  Lists pattern_;
  sim::Machine machine_;
  std::optional<MappingProblem> problem_;
  FactorModel model_;
};

}  // namespace sparsecube
