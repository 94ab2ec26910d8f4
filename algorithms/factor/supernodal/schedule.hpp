#pragma once

#include <vector>

#include "algorithms/factor/supernodal/placement.hpp"

namespace sparsecube {

/// What a node subtracts updates from: a piece of its own, or its sum of updates to a panel that is
/// split or lies elsewhere.
struct Target {
  static constexpr Index none = -1;
  /// A node first factors its own subtrees, then sums what they contribute to the panels above.
  enum class Tier { own_subtree, from_own_subtrees, shared };

  Index panel = 0;
  Index piece = none;
  Index sum = none;  ///< in the schedule's `sum_rows` and `sum_columns`
  Tier tier = Tier::own_subtree;
  Index last_task = 0;  ///< the one that completes it
};

/// cmod with the rows of source `a` from `a_first` on, and some rows of source `b`. A task with no
/// sources completes its target instead: by cdiv if that is a piece, and else by sending it.
struct Task {
  Index target = 0;
  Index a = Target::none;
  Index b = Target::none;
  Index a_first = 0;
  Index b_first = 0;
  Index b_count = 0;

  bool completes() const { return a == Target::none; }
};

/// One node's tasks, the most urgent first.
struct NodeSchedule {
  std::vector<Target> targets;
  std::vector<Task> tasks;
  std::vector<Index> awaited;  ///< for each task, the sources, tasks and messages that it needs
  std::vector<Index> sources;  ///< the pieces that its tasks read, ascending
  Lists readers;               ///< the tasks that read each source
  Lists sum_rows, sum_columns;
};

/// The result of the symbolic factorization, for the numeric one.
struct Schedule {
  /// With `across_updates`, a whole supernode's updates are computed where it lies. All others are
  /// computed where their target lies.
  Schedule(Placement placed, bool across_updates);

  Placement placement;
  std::vector<NodeSchedule> nodes;
  std::vector<Index> target_of;  ///< each piece, among its owner's
  Lists receivers;               ///< the other nodes that read each piece, the most urgent first
};

}  // namespace sparsecube
