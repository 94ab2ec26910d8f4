#pragma once

#include "algorithms/schedule/scheduler.hpp"

namespace sparsecube {

/// Seconds that the tasks need under any scheduler, static or dynamic. docs/lower-bounds.md gives
/// the argument.
double task_bound(const SchedulingProblem& problem);

}  // namespace sparsecube
