#include <algorithm>
#include <cmath>

#include "algorithms/schedule/heuristics.hpp"

namespace sparsecube {
namespace {

/// A stretch of the line on which the nodes lie side by side, each one unit wide.
struct Stretch {
  double start = 0, width = 0;

  int first() const { return static_cast<int>(std::lround(start)); }
  int nodes() const { return static_cast<int>(std::lround(start + width)) - first(); }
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
  stretches[top].width = problem.nodes;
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
  std::vector<Index> height(graph.panel_parent.size());
  for (const TilePlace& tile : graph.tiles)
    height[tile.panel] = std::max(height[tile.panel], tile.row + 1);

  // A grid has no more rows than the panel has tiles. The next panel takes its next column.
  std::vector<Index> grid_rows(height.size()), turn(height.size());
  for (Index panel = length(height) - 1; panel >= 0; --panel) {
    const double root = std::sqrt(std::max(stretches[panel].nodes(), 1));
    grid_rows[panel] = std::min(height[panel], static_cast<Index>(root));
    const Index up = graph.panel_parent[panel];
    if (up >= 0) turn[panel] = turn[up] + grid_rows[up];
  }
  Schedule schedule{.priority = upward_ranks(problem)};
  for (double& priority : schedule.priority) priority = -priority;
  for (const Index tile : graph.tile) {
    const TilePlace& place = graph.tiles[tile];
    const Stretch& stretch = stretches[place.panel];
    const Index in_grid = turn[place.panel] + place.row % grid_rows[place.panel];
    const int node = stretch.nodes() > 1 ? stretch.first() + in_grid % stretch.nodes()
                                         : static_cast<int>(stretch.start + stretch.width / 2);
    schedule.owner.push_back(std::min(node, problem.nodes - 1));
  }
  return schedule;
}

}  // namespace sparsecube
