#include <algorithm>
#include <cmath>

#include "algorithms/schedule/heuristics.hpp"

namespace sparsecube {
namespace {

/// A stretch of a line of length 1.
struct Stretch {
  double start = 0, width = 0;
};

/// The nodes side by side on that line, each as wide as it is fast.
class NodeLine {
 public:
  explicit NodeLine(const SchedulingProblem& problem) {
    double sum = 0;
    for (int node = 0; node < problem.nodes; ++node) {
      const double speed = problem.machine.speed(node);
      middles_.push_back(sum + speed / 2);
      ends_.push_back(sum += speed);
    }
  }

  /// The first and the number of the nodes whose middles lie in a stretch. With fewer than two, it
  /// is the node at the stretch's own middle.
  std::pair<int, int> nodes_of(Stretch stretch) const {
    const int first = count_before(middles_, stretch.start);
    const int count = count_before(middles_, stretch.start + stretch.width) - first;
    if (count > 1) return {first, count};
    return {std::min(count_before(ends_, stretch.start + stretch.width / 2), length(ends_) - 1), 1};
  }

 private:
  int count_before(const std::vector<double>& places, double point) const {
    return static_cast<int>(std::ranges::lower_bound(places, point * ends_.back()) -
                            places.begin());
  }

  std::vector<double> middles_, ends_;
};

/// Each panel's stretch is its subtree's share of its parent's.
std::vector<Stretch> divide_line(const SchedulingProblem& problem) {
  const TaskGraph& graph = problem.graph;
  const Index top = length(graph.panel_parent);
  const auto parent = [&](Index panel) {
    return graph.panel_parent[panel] < 0 ? top : graph.panel_parent[panel];
  };
  std::vector<double> weight(top + 1), beneath(top + 1);
  for (Index task = 0; task < graph.tasks(); ++task) {
    const sim::Work& work = graph.work[task];
    weight[graph.tiles[graph.tile[task]].panel] +=
        1.0 + static_cast<double>(work.dense_multiply_adds + work.indexed_multiply_adds);
  }
  for (Index panel = 0; panel < top; ++panel) {
    weight[panel] += beneath[panel];
    beneath[parent(panel)] += weight[panel];
  }
  std::vector<Stretch> stretches(top + 1);
  std::vector<double> next(top + 1);
  stretches[top].width = 1;
  for (Index panel = top - 1; panel >= 0; --panel) {
    const double width = stretches[parent(panel)].width * weight[panel] / beneath[parent(panel)];
    stretches[panel] = {next[parent(panel)], width};
    next[panel] = stretches[panel].start;
    next[parent(panel)] += width;
  }
  return stretches;
}

}  // namespace

Schedule block_cyclic(const SchedulingProblem& problem) {
  const TaskGraph& graph = problem.graph;
  const std::vector<Stretch> stretches = divide_line(problem);
  const NodeLine line(problem);
  std::vector<Index> height(graph.panel_parent.size());
  for (const TilePlace& tile : graph.tiles)
    height[tile.panel] = std::max(height[tile.panel], tile.row + 1);

  // A grid has no more rows than the panel has tiles. The next panel takes its next column.
  std::vector<Index> grid_rows(height.size()), turn(height.size());
  for (Index panel = length(height) - 1; panel >= 0; --panel) {
    const double root = std::sqrt(line.nodes_of(stretches[panel]).second);
    grid_rows[panel] = std::min(height[panel], static_cast<Index>(root));
    const Index up = graph.panel_parent[panel];
    if (up >= 0) turn[panel] = turn[up] + grid_rows[up];
  }
  Schedule schedule{.priority = upward_ranks(problem)};
  for (double& priority : schedule.priority) priority = -priority;
  for (const Index tile : graph.tile) {
    const TilePlace& place = graph.tiles[tile];
    const auto [first, count] = line.nodes_of(stretches[place.panel]);
    const Index in_grid = turn[place.panel] + place.row % grid_rows[place.panel];
    schedule.owner.push_back(first + in_grid % count);
  }
  return schedule;
}

}  // namespace sparsecube
