#pragma once

#include "algorithms/optimize/systems/system.hpp"

namespace sparsecube {

/// Lustig and Li 1992, section 4. Takes a linear program whose blocks share no column.
PreparedSystem prepare_block_angular(const SystemProblem& problem, BlockTree tree);

/// Smelyanskiy, Skedzielewski and Dulong 2005, Figures 3 to 5. Takes any tree of blocks.
PreparedSystem prepare_nested(const SystemProblem& problem, BlockTree tree);

}  // namespace sparsecube
