#pragma once

#include "tools/study/json.hpp"

namespace sparsecube {

/// Adds "scaled_speedup" to each run that counts its operations: its rate over that of the first
/// one-node run of its scenario that has the same settings but for the problem (Oh 1993, section
/// 5).
void add_scaled_speedups(Json& runs);

}  // namespace sparsecube
