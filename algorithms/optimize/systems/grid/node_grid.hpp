#pragma once

#include "algorithms/factor/blocks/panel_width.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {

/// The nodes as a grid that is square, or up to four times as wide as high. Its first column is
/// nodes 0 to `rows` - 1. Nodes that don't fill a column are left out.
struct NodeGrid {
  explicit NodeGrid(int nodes) : rows(grid_rows_for(nodes)), columns(nodes / rows) {}

  bool has(int node) const { return node < rows * columns; }
  int node_at(int row, int column) const { return column * rows + row; }
  int row_of(int node) const { return node % rows; }
  int column_of(int node) const { return node / rows; }
  sim::Group row_around(int node) const { return {row_of(node), columns, rows}; }
  sim::Group column_around(int node) const { return {node - row_of(node), rows}; }

  int rows;
  int columns;
};

}  // namespace sparsecube
