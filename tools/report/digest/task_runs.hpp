#pragma once

#include <vector>

#include "tools/report/digest/phase_calls.hpp"

namespace sparsecube::report {

/// When and where a task ran, in one factorization.
struct RanTask {
  double ready = 0;  ///< the last of its predecessors has ended
  double start = 0;
  double end = 0;
  int node = 0;
};

/// One for each task. A task that took no time counts as run when it was ready, on its first owner.
std::vector<RanTask> task_runs(const PhaseCall& call, const TracedTasks& tasks);

/// The chain of tasks, each needed by the next, that ran longest. It is in order.
std::vector<Index> longest_chain(const std::vector<RanTask>& runs, const Lists& predecessors);

}  // namespace sparsecube::report
