#pragma once

#include <span>
#include <vector>

#include "algorithms/factor/blocks/supernodes.hpp"

namespace sparsecube {

/// A group of nodes as a grid. Nodes that don't fill a grid column are left out.
///
/// Each panel has a colour, which is the same in every front, and which gives the grid row of its
/// rows and the grid column of its columns. So an update stays where it is if the parent has the
/// same grid.
class Grid {
 public:
  explicit Grid(std::span<const Index> group);

  int size() const { return rows * columns; }
  int row_of(Index colour) const { return colour % rows; }
  int column_of(Index colour) const { return colour % columns; }
  int node(int row, int column) const { return nodes_[column * rows + row]; }

  int rows;
  int columns;

 private:
  std::vector<int> nodes_;
};

/// A colour for each panel. Taking them in turn would balance a dense matrix, but a front has only
/// some of the rows above it. So, from the last panel to the first, each takes the colour whose
/// grid rows and columns are emptiest in the fronts that it is part of. `grids` has one a group.
std::vector<Index> colour_panels(const Supernodes& supernodes, std::span<const Grid> grids,
                                 std::span<const Index> panel_at);

}  // namespace sparsecube
