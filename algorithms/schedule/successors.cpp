#include "algorithms/schedule/successors.hpp"

#include <algorithm>
#include <numeric>

namespace sparsecube {

Successors::Successors(const TaskGraph& graph)
    : pointers_(graph.tasks() + 1), edges_(graph.datum.size()) {
  for (const Index task : graph.predecessors.indices) ++pointers_[task + 1];
  std::partial_sum(pointers_.begin(), pointers_.end(), pointers_.begin());
  std::vector<Count> next = pointers_;
  for (Index task = 0; task < graph.tasks(); ++task) {
    for (Index k = 0; k < graph.predecessors.size(task); ++k) {
      edges_[next[graph.predecessors[task][k]]++] = {task, graph.inputs(task)[k]};
    }
  }
}

Permutation by_priority(const Schedule& schedule) {
  Permutation order = identity_permutation(length(schedule.owner));
  if (schedule.priority.empty()) return order;
  std::ranges::stable_sort(order, {}, [&](Index task) { return schedule.priority[task]; });
  return order;
}

std::vector<Index> homes_of_tiles(const TaskGraph& graph, std::span<const Index> owner) {
  std::vector<Index> home(graph.tiles.size());
  for (Index task = graph.tasks() - 1; task >= 0; --task) home[graph.tile[task]] = owner[task];
  return home;
}

}  // namespace sparsecube
