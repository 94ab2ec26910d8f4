#pragma once

#include <vector>

#include "algorithms/optimize/structured/partition.hpp"
#include "algorithms/optimize/structured/serial_factor.hpp"

namespace sparsecube {

/// A node's part of the augmented matrix, in elimination order: the unknowns of the subtrees that
/// it has to itself, then those of the blocks on its way to the root.
struct NestedShare {
  static constexpr Index copy = -1;

  struct SharedBlock {
    sim::Group group;
    ColumnRange columns;
  };

  ColumnRange own_subtrees;
  std::vector<SharedBlock> shared;
  std::vector<double> signs;  ///< -1 for an entry of dx, and 1 for one of dy
  std::vector<Index> places;  ///< of each unknown in the node's dx or dy, or `copy`
  SparseMatrix matrix;        ///< -Q and A, from the diagonal down; empty columns for copies
  Share factor;
};

struct NestedLayout {
  Partition partition;
  std::vector<NestedShare> shares;
  Count factor_nonzeros = 0;
  Count factor_operations = 0;
};

NestedLayout lay_out_nested(const SystemProblem& problem, BlockTree tree);

}  // namespace sparsecube
