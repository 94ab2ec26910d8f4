#pragma once

#include <memory>
#include <span>
#include <vector>

#include "algorithms/optimize/systems/system.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {

/// A program's rows and columns in a tree of blocks, and the nodes that work on each block. The
/// first node of a block's group owns it, and the others work on copies.
struct Partition {
  Partition(BlockTree row_blocks, std::vector<Index> column_blocks,
            std::vector<sim::Group> block_groups);

  int nodes() const { return groups.back().size; }

  BlockTree tree;
  std::vector<Index> block_of_column;
  std::vector<sim::Group> groups;
  /// For each node, the blocks that it shares with others: a path up to the root.
  std::vector<std::vector<Index>> shared_blocks;
  std::shared_ptr<const Distribution> distribution;
};

/// Products in which a node multiplies by the entries of its own blocks. Only the vectors' entries
/// for shared blocks travel: operands down the tree, and partial sums up.
MakeProducts block_products(const Program& program, const Partition& partition);

}  // namespace sparsecube
