#pragma once

#include <span>

#include "algorithms/factor/blocks/local_blocks.hpp"
#include "algorithms/solve/supernodal/solve_plan.hpp"

namespace sparsecube {

/// The supernodal forward or backward solver, as the plan has it. It works in place on a vector
/// with an entry for each column of the node's diagonal blocks, and leaves the factor unchanged.
void solve_with_blocks(sim::Node& node, LocalBlocks& factor, const SolvePlan& plan,
                       std::span<double> x);

}  // namespace sparsecube
