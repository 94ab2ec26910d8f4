#pragma once

#include "tools/records/study_result.hpp"
#include "tools/scenario/plan.hpp"

/// The plausible machines on which `uncertainty` repeats each run.
namespace sparsecube {

struct PlausibleMachines {
  /// The draws are a Latin hypercube: each constant's factors are spread evenly, half of them on
  /// either side of 1, in an order that depends only on its name and on `count`.
  PlausibleMachines(const sim::Platform& platform, int count);

  Factors factors;
  std::vector<std::shared_ptr<const sim::Platform>> platforms;
};

/// The run on each of its plausible machines, which saves nothing and does as little as it can.
std::vector<PlannedRun> repeats_of(const PlannedRun& run);

}  // namespace sparsecube
