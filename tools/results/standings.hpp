#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tools/records/run_result.hpp"

namespace sparsecube {

/// What one heuristic achieved on one instance.
struct Showing {
  std::optional<double> time;  ///< absent if the run failed
  std::optional<double> lower_bound;
  std::optional<double> host_seconds;  ///< absent if it was not called in this run
  std::vector<double> plausible_times;
};

/// Runs that differ in nothing but the heuristic.
struct Instance {
  std::string seed;
  std::map<std::string, Showing> attempts;  ///< by the heuristic's name
};

struct Standings {
  /// Each heuristic's name and the algorithm behind it, in the order of their first runs.
  Named<std::string> heuristics;
  std::vector<Instance> instances;  ///< those that at least two heuristics attempted
};

/// Sorts a study's Cholesky runs by their choice for `key`. A heuristic is named by its label, or
/// else by that choice and its command, and by the options that tell it from another on the same
/// instance.
Standings standings_by(const std::string& key, const std::vector<const RunResult*>& runs);

}  // namespace sparsecube
