#pragma once

#include <memory>
#include <vector>

#include "algorithms/factor/blocks/block_layout.hpp"
#include "algorithms/factor/multifrontal/grid.hpp"
#include "sim/machine.hpp"

namespace sparsecube {

/// The tables of a multifrontal factorization.
struct FrontPlan {
  /// A node's part in the front of one supernode.
  struct Visit {
    Index supernode = 0;
    int row = 0;
    int column = 0;
    Index messages = 0;  ///< with updates from the children, its own included
    Index siblings = 0;  ///< the children of this one's parent in which the node has a part
  };

  /// A `panel_width` of zero is chosen to suit the problem and the machine.
  FrontPlan(const Layout& layout, const sim::Machine& machine, double relax, Index panel_width);

  const Grid& grid(Index s) const { return grids[supernodes.all[s].group]; }

  Supernodes supernodes;
  std::vector<Grid> grids;    ///< one for each group
  std::vector<Index> colour;  ///< of each panel
  std::shared_ptr<const BlockLayout> blocks;
  Permutation turn;  ///< each supernode's place in an order of urgency that all nodes agree on
  /// Each node's own subtrees, and then the fronts that it shares, in that order.
  std::vector<std::vector<Visit>> visits;
};

/// The panels that some ascending rows are columns of, ascending.
std::vector<Index> panels_among(const BlockLayout& blocks, std::span<const Index> rows);

}  // namespace sparsecube
