#pragma once

#include "tools/reproduce/downloads.hpp"

namespace sparsecube::reproduce {

/// All runs of a paper, as one study.
struct PaperPlan {
  Plan plan;  ///< those that can be made
  /// Every run, in the paper's order, with an `error` that says why it has no figures yet.
  std::vector<RunResult> runs;
  std::map<int, double> seconds;  ///< a guess at the host's time, by the numbers in `plan`
};

/// Throws InputError if a scenario is wrong.
PaperPlan plan_paper(const Paper& paper, const Request& request, Downloads& downloads);

}  // namespace sparsecube::reproduce
