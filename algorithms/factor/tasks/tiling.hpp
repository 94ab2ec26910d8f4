#pragma once

#include <memory>
#include <span>
#include <vector>

#include "algorithms/factor/blocks/block.hpp"
#include "algorithms/factor/blocks/supernodes.hpp"
#include "algorithms/schedule/task_graph.hpp"
#include "sim/machine.hpp"

namespace sparsecube {

struct TileSizes {
  Index width = 0;
  Index height = 0;
};

/// A dense block of some datum. A node keeps each datum in a *slot*. The first slots are the tiles,
/// and hold one version of a tile after another.
struct Shape {
  std::span<const Index> rows, columns;
  Index slot = 0;
  Count offset = 0;  ///< in the slot
};

struct ShapeRows {
  Index shape = 0;
  Index first = 0;
  Index count = 0;
};

/// Subtracts a·bᵀ from a piece. If `b` has no rows, it adds `a`, which is part of a subtree's sum.
struct UpdateStep {
  Index target = 0;
  ShapeRows a, b;
};

/// Light subtrees that are one task. It hands on either the sum of their updates to the rest of the
/// matrix, cut up by tile, or their *border*: their entries in those rows, from which the tasks of
/// the tiles compute the updates.
struct Bundle {
  std::vector<Index> supernodes;  ///< ascending
  bool sums = false;
  std::vector<Index> boundary;  ///< the rows of the sum
  double operations = 0;
  Index first_output = 0, end_output = 0;  ///< shapes
};

/// The columns of a heavy supernode that share their tiles.
struct TiledPanel {
  Index supernode = 0;
  Index first_piece = 0, end_piece = 0;
  double operations = 0;  ///< of its subtree
};

/// What the tasks of a graph do, in tables that the host gives the nodes. A *piece* is a tile of a
/// heavy supernode or the whole of a light one, numbered as in a BlockLayout.
struct Tiling {
  static constexpr Index no_panel = -1;

  Tiling() = default;
  Tiling(const Tiling&) = delete;  // The shapes point into it.

  Index tiles() const { return pieces_of.count(); }
  std::span<const UpdateStep> steps_of(Index task) const {
    return {steps.data() + step_pointers[task], steps.data() + step_pointers[task + 1]};
  }
  /// The piece with the diagonal block of a piece's columns.
  Index diagonal_of(Index piece) const { return piece_at[shapes[piece].columns[0]]; }
  /// How many of a light supernode's rows lie in its own subtree.
  Index rows_inside(std::span<const Index> rows) const;

  TileSizes sizes;
  Supernodes supernodes;
  std::vector<Bundle> bundles;  ///< the first tiles
  std::vector<TiledPanel> panels;
  std::vector<Index> panel_at;  ///< each position, or no_panel in a light subtree
  std::vector<Index> piece_at;  ///< that holds each position's diagonal entry
  Index pieces = 0;
  std::vector<Shape> shapes;  ///< the pieces, and then the outputs of the bundles
  Lists pieces_of;            ///< each tile
  std::vector<Count> slot_reals;

  std::vector<UpdateStep> steps;
  std::vector<Count> step_pointers{0};
  std::vector<Index> output;   ///< for each task, the datum that is its version of its tile
  std::vector<Index> slot_of;  ///< each datum
};

/// Finds the supernodes, and cuts the heavy ones into tiles. `options` are those of `tasks`.
std::shared_ptr<Tiling> cut_into_tiles(const Layout& layout, const sim::Machine& machine,
                                       const Options& options);

/// Gathers the light supernodes into bundles of at most `most_operations`. `subtree_operations`
/// has an entry for each supernode, and the tiling has its panels.
std::vector<Bundle> bundle_subtrees(const Tiling& tiling,
                                    std::span<const double> subtree_operations,
                                    double most_operations);

/// Completes the tiling. The graph still lacks its `work`.
TaskGraph connect_tiles(Tiling& tiling);

}  // namespace sparsecube
