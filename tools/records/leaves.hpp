#pragma once

#include <functional>

#include "tools/records/run_result.hpp"

/// A run's values by their paths in results.json, which is how users name them.
namespace sparsecube {

/// The values by their keys joined with dots, under the paths that are `wanted`. A list's later
/// records are numbered from 2, and a number that is none is left out.
Named<Plain> leaves_of(const RunResult& run, const std::function<bool(std::string_view)>& wanted);

/// The value of an expression such as `phases.forward.time + phases.matvec.time /
/// phases.matvec.calls`. The time of a phase that the nodes never entered is its host time.
Figure figure_of(const RunResult& run, const std::string& expression);

}  // namespace sparsecube
