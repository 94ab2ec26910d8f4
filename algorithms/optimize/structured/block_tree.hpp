#pragma once

#include <span>
#include <vector>

#include "algorithms/optimize/program.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {

/// The deepest block that each column can be in, such that every entry of A and Q joins a block to
/// itself or to an ancestor. A column with entries in two sibling blocks goes to their parent.
std::vector<Index> blocks_of_columns(const Program& program, const BlockTree& tree);

/// The tree in which each subtree of the root has become one block.
BlockTree two_levels(const BlockTree& tree);

/// The nodes that work on each block. The root gets all, and a block with more nodes than children
/// splits them by the work of its subtrees. Otherwise the heaviest subtree goes whole to the node
/// with the least work so far. Below the root, no subtree gets more nodes than it has leaves.
std::vector<sim::Group> place_blocks(std::span<const Index> parent, std::vector<double> work,
                                     int nodes);

}  // namespace sparsecube
