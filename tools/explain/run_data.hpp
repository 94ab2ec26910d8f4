#pragma once

#include "tools/common/json.hpp"
#include "tools/scenario/plan.hpp"

namespace sparsecube::explain {

/// Makes the run in this process, under observation. Gives an `ExplainedRun` of page/js/types.d.ts,
/// or only "error" and "badInput" if the run or its check fails.
Json run_data(PlannedRun run);

}  // namespace sparsecube::explain
