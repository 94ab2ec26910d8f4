#pragma once

#include <vector>

#include "tools/study/backend.hpp"
#include "tools/study/plan.hpp"
#include "tools/study/sweep/output_folder.hpp"

namespace sparsecube {

struct SweepEnd {  // NOLINT(bugprone-exception-escape): a null Json never throws
  Json results;    ///< of the runs that ended
  bool interrupted = false;
  bool bad_input = false;  ///< a run failed on a file that only it reads or writes
};

/// Makes the plan's runs, and those that differ only in what they are compared with just once.
/// With a folder, each run is stored there as it ends, and results.json follows.
SweepEnd sweep(const Plan& plan, const SweepOptions& options, const Backend& backend,
               OutputFolder* folder);

}  // namespace sparsecube
