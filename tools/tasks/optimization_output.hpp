#pragma once

#include <string>

#include "algorithms/optimize/optimizer.hpp"
#include "tools/tasks/task.hpp"

namespace sparsecube {

/// A table with a line for the starting point and for each iteration.
std::string iteration_log(const Optimization& answer);

/// What the user can change so that a run that has stalled gets an answer.
std::string advice_after_stall(const Program& program, const Method& method,
                               const Optimization& answer);

/// Saves the primal and dual solutions as arrays and by name, and any certificate.
void save_optimization(TaskRun& run, const Program& program, const Optimization& answer);

}  // namespace sparsecube
