#pragma once

#include <memory>
#include <vector>

#include "algorithms/factor/blocks/block_layout.hpp"
#include "sim/machine.hpp"

namespace sparsecube {

/// A group of nodes as a grid. The rows of panel k lie in grid row k mod `rows` of every front, and
/// its columns in grid column k mod `columns`. Nodes that don't fill a grid column are left out.
class Grid {
 public:
  explicit Grid(std::span<const Index> group);

  int row_of(Index panel) const { return panel % rows; }
  int column_of(Index panel) const { return panel % columns; }
  int node(int row, int column) const { return nodes_[column * rows + row]; }

  int rows;
  int columns;

 private:
  std::vector<int> nodes_;
};

/// The tables of a multifrontal factorization.
struct FrontPlan {
  /// A node's part in the front of one supernode.
  struct Visit {
    Index supernode = 0;
    int row = 0;
    int column = 0;
    Index messages = 0;  ///< with updates from the children, its own included
    /// The node has no part in a later child of this supernode's parent.
    bool last_child = false;
  };

  /// A `panel_width` of zero is chosen to suit the problem and the machine.
  FrontPlan(const Layout& layout, const sim::Machine& machine, double relax, Index panel_width);

  const Grid& grid(Index s) const { return grids[supernodes.all[s].group]; }

  Supernodes supernodes;
  std::vector<Grid> grids;  ///< one for each group
  std::shared_ptr<const BlockLayout> blocks;
  /// Each node's own subtrees, and then the fronts that it shares, in an order that all agree on.
  std::vector<std::vector<Visit>> visits;
};

/// The panels that some ascending rows are columns of, ascending.
std::vector<Index> panels_among(const BlockLayout& blocks, std::span<const Index> rows);

}  // namespace sparsecube
