#pragma once

#include <span>
#include <vector>

#include "algorithms/schedule/scheduler.hpp"

/// What follows from a graph or a schedule, and is needed by schedulers and the runtime alike.
namespace sparsecube {

/// A graph's edges by the task that they leave.
class Successors {
 public:
  struct Edge {
    Index task = 0;
    Index datum = 0;
  };

  explicit Successors(const TaskGraph& graph);
  std::span<const Edge> operator[](Index task) const {
    return {edges_.data() + pointers_[task], edges_.data() + pointers_[task + 1]};
  }

 private:
  std::vector<Count> pointers_;
  std::vector<Edge> edges_;
};

/// The tasks, the most urgent first.
Permutation by_priority(const Schedule& schedule);

/// The node on which each tile starts and ends: the owner of its first task.
std::vector<Index> homes_of_tiles(const TaskGraph& graph, std::span<const Index> owner);

}  // namespace sparsecube
