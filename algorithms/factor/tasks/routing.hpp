#pragma once

#include <span>
#include <vector>

#include "algorithms/factor/blocks/block_layout.hpp"
#include "algorithms/factor/tasks/tiling.hpp"
#include "algorithms/schedule/scheduler.hpp"

namespace sparsecube {

/// Who needs what under a schedule. The host works it out, and a node reads what concerns it.
class Routing {
 public:
  /// All that one task makes for one node.
  struct Delivery {
    int node = 0;
    Index first_item = 0, end_item = 0;
  };
  struct Part {
    std::vector<Index> tasks;  ///< the most urgent first
    std::vector<Index> tiles;  ///< whose home it is
    Index deliveries = 0;      ///< from its own tasks too
    Count table_integers = 0;
  };

  Routing(const ScheduledTasks& tasks, int nodes);

  /// The most urgently needed first. A finished tile is also delivered to its home.
  std::span<const Delivery> deliveries(Index task) const {
    return {deliveries_.data() + pointers_[task], deliveries_.data() + pointers_[task + 1]};
  }
  /// Null if there is none.
  const Delivery* delivery(Index task, int node) const;
  /// Each tile's pieces at its home.
  BlockLayout blocks(const Layout& layout) const;

  const TaskGraph& graph;
  const Tiling& tiling;
  const std::vector<Index>& owner;
  Permutation by_rank;  ///< the tasks, the most urgent first
  Permutation rank;
  std::vector<Index> place;  ///< of each task among its owner's
  std::vector<Index> home;   ///< of each tile: the owner of its first task
  std::vector<Part> parts;
  /// An item is one datum of a delivery. It has the tasks on that node that read it.
  std::vector<Index> item_datum;
  Lists item_readers;
  Count table_integers = 0;  ///< of the whole graph

 private:
  void route();
  void count_tables();

  std::vector<Delivery> deliveries_;
  std::vector<Count> pointers_{0};
};

}  // namespace sparsecube
