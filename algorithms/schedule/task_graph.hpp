#pragma once

#include <array>
#include <vector>

#include "algorithms/sparse/matrix.hpp"
#include "sim/work.hpp"

namespace sparsecube {

enum class TaskKind {
  subtree,  ///< factors a light subtree, or several small ones
  factor,   ///< finishes a tile that begins with a diagonal block
  solve,    ///< finishes a tile beneath that one
  update,   ///< subtracts what earlier columns contribute to a tile
};
inline constexpr std::array task_kind_names{"subtree", "factor", "solve", "update"};

/// Where a tile lies in the factor. The columns of a `subtree` task count as one tile.
struct TilePlace {
  Index panel = 0;  ///< its columns, as a vertex of `TaskGraph::panel_parent`
  Index row = 0;    ///< how many of the panel's tiles lie beneath it
  Count reals = 0;  ///< its size
};

/// A factorization as tasks, each numbered after its predecessors. A task makes one or more data,
/// and an edge carries one of them. When a task ends, its node sends one message to each other node
/// that needs any, with all of those.
struct TaskGraph {
  // For each task.
  std::vector<TaskKind> kind;
  std::vector<sim::Work> work;  ///< exactly what its kernels are charged
  std::vector<Index> column;    ///< the first that it writes, in elimination order
  /// The tile that it writes. Each task on a tile is a predecessor of the next. The tile starts on
  /// the node of the first, and is sent back there once it is finished.
  std::vector<Index> tile;
  Lists predecessors;  ///< ascending

  std::vector<Index> datum;  ///< for each edge, in the order of `predecessors.indices`
  std::vector<Count> reals;  ///< the size of each datum
  std::vector<TilePlace> tiles;
  /// The elimination forest of the panels, with -1 at a root. A parent comes after its children.
  std::vector<Index> panel_parent;

  Index tasks() const { return length(kind); }
  /// The datum that each of a task's predecessors gives it.
  std::span<const Index> inputs(Index task) const {
    return std::span(datum).subspan(predecessors.pointers[task], predecessors.size(task));
  }
};

}  // namespace sparsecube
