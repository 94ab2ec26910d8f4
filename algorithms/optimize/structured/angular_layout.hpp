#pragma once

#include <vector>

#include "algorithms/optimize/structured/angular_block.hpp"
#include "algorithms/optimize/structured/partition.hpp"

namespace sparsecube {

/// A block-angular program as the host deals it out. Node 0 owns the linking rows, and the columns
/// that lie in those alone, which form a last block without rows.
struct AngularLayout {
  Partition partition;
  std::vector<AngularBlock> blocks;
  Lists blocks_of_node;
  std::vector<Index> linking_rows;  ///< places in node 0's vectors
  int working_nodes = 1;            ///< the nodes before this one are those that have blocks
};

/// A column with entries in two blocks of a tree of two levels, or -1 if there is none.
Index column_across_blocks(const SparseMatrix& matrix, const BlockTree& tree);

/// Takes a tree of two levels that has no such column.
AngularLayout lay_out_angular(const SystemProblem& problem, BlockTree tree);

}  // namespace sparsecube
