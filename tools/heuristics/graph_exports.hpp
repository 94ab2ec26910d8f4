#pragma once

#include <string>

#include "algorithms/schedule/scheduler.hpp"

/// A task graph in other programs' formats. docs/own-schedulers.md describes them.
namespace sparsecube {

/// For Graphviz's `dot`, with each task's node under the schedule.
std::string graphviz_text(const SchedulingProblem& problem, const Schedule& schedule);

/// WfCommons' WfFormat 1.5, as a workflow that took `makespan` seconds. Each datum is a file.
std::string wfformat_text(const SchedulingProblem& problem, double makespan);

}  // namespace sparsecube
