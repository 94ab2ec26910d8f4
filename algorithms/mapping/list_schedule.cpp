#include <algorithm>
#include <cmath>

#include "algorithms/mapping/column_costs.hpp"
#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/mapping/node_groups.hpp"

namespace sparsecube {
namespace {

/// A node is a candidate for a subtree if at least this much of it falls to the subtree's share.
constexpr double least_overlap = 0.25;
/// Later tasks on a node use the same messages, so one task answers only for this part of them.
constexpr double own_part_of_messages = 0.1;

/// For each column, the nodes that its subtree gets if their speed is divided in proportion to the
/// work.
std::vector<NodeGroup> candidate_nodes(const MappingProblem& problem) {
  const WeightedForest forest(problem);
  const NodeSpeeds speeds(problem);
  std::vector<std::pair<double, double>> share(forest.top + 1, {0, speeds.total()});
  std::vector<NodeGroup> groups(forest.top + 1);
  for (Index j = forest.top; j >= 0; --j) {
    const auto [low, high] = share[j];
    const int first =
        std::min(static_cast<int>(speeds.node_at(low) + least_overlap), problem.nodes() - 1);
    groups[j] = {
        first,
        std::max(1, static_cast<int>(std::ceil(speeds.node_at(high) - least_overlap)) - first)};

    std::vector<Index> children(forest.children[j].begin(), forest.children[j].end());
    std::stable_sort(children.begin(), children.end(),
                     [&](Index a, Index b) { return forest.weight[a] > forest.weight[b]; });
    double total = 0;
    for (const Index child : children) total += forest.weight[child];
    double from = low;
    for (const Index child : children) {
      share[child] = {from, from + (high - low) * forest.weight[child] / total};
      from = share[child].second;
    }
  }
  return groups;
}

/// Schedules the mirror image of the factorization, in which time runs from the roots down. A
/// task's rows have then been placed before it, so the messages that it adds are known.
class ListScheduler {
 public:
  explicit ListScheduler(const MappingProblem& problem)
      : problem_(problem),
        costs_(column_costs(problem.machine(), problem.pattern())),
        candidates_(candidate_nodes(problem)),
        release_(problem.columns()),
        users_(problem.columns()),
        free_at_(problem.nodes()),
        owner_(problem.columns()),
        routes_differ_(routes_differ(problem.machine(), problem.nodes())) {
    for (int node = 1; routes_differ_ && node < problem.nodes(); ++node) {
      const sim::Route route = problem.machine().route(0, node);
      if (node == 1 || route.latency < nearest_.latency) nearest_ = route;
    }
  }

  Mapping schedule(double grain) {
    std::vector<double> own;
    double total = 0;
    for (const ColumnCosts& costs : costs_) total += own.emplace_back(costs.local());
    const std::vector<double> subtree = subtree_sums(problem_.parent(), own);
    const auto light = [&](Index j) { return subtree[j] <= grain * total / problem_.nodes(); };

    Mapping mapping(problem_.columns());
    mapping.priority.resize(problem_.columns());
    for (Index j = problem_.columns() - 1; j >= 0; --j) {
      const Index parent = problem_.parent()[j];
      if (parent != no_parent) {
        release_[j] = release_[parent] + costs_[parent].divide + costs_[parent].message() +
                      costs_[parent].transit(1);
      }
      mapping.priority[j] = -release_[j];
      if (!light(j)) {
        mapping[j] = place(j, own[j], candidates_[j]);
      } else if (parent == no_parent) {
        mapping[j] = place(j, subtree[j], {0, problem_.nodes()});
      } else {
        mapping[j] = light(parent) ? mapping[parent] : place(j, subtree[j], candidates_[parent]);
      }
    }
    return mapping;
  }

 private:
  /// Gives the task to the candidate on which it finishes first.
  int place(Index task, double duration, const NodeGroup& group) {
    const std::vector<double> messages = added_message_seconds(task, group);
    const auto start = [&](int k) { return std::max(free_at_[group.first + k], release_[task]); };
    const auto slowness = [&](int k) {
      return duration / problem_.speed(group.first + k) - duration;
    };
    const auto lateness = [&](int k) {
      return start(k) + slowness(k) + own_part_of_messages * messages[k] +
             detour(task, group.first + k);
    };
    int best = 0;
    for (int k = 1; k < group.size; ++k) {
      if (lateness(k) < lateness(best)) best = k;
    }
    const int node = group.first + best;
    free_at_[node] = start(best) + duration + slowness(best) + messages[best];
    owner_[task] = node;
    add_user(task, node);
    for (const Index row : problem_.pattern()[task]) add_user(row, node);
    return node;
  }

  /// How long the task's update to its parent is under way from `node`. On a hypercube, a bus or a
  /// crossbar that hardly depends on the node, and the release times have it already.
  double detour(Index task, int node) const {
    const Index parent = problem_.parent()[task];
    if (!routes_differ_ || parent == no_parent || owner_[parent] == node) return 0;
    const sim::Route route = problem_.machine().route(node, owner_[parent]);
    return std::max(0.0, costs_[parent].transit(route) - costs_[parent].transit(nearest_));
  }

  /// For each node of the group, the cost of a message for each of the task's rows that is new to
  /// it.
  std::vector<double> added_message_seconds(Index task, const NodeGroup& group) const {
    double all = 0;
    for (const Index row : problem_.pattern()[task]) all += costs_[row].message();
    std::vector<double> seconds(group.size, all);
    for (const Index row : problem_.pattern()[task]) {
      const std::vector<int>& users = users_[row];
      for (auto user = std::lower_bound(users.begin(), users.end(), group.first);
           user != users.end() && *user < group.first + group.size; ++user) {
        seconds[*user - group.first] -= costs_[row].message();
      }
    }
    return seconds;
  }

  void add_user(Index row, int node) {
    std::vector<int>& users = users_[row];
    const auto at = std::lower_bound(users.begin(), users.end(), node);
    if (at == users.end() || *at != node) users.insert(at, node);
  }

  const MappingProblem& problem_;
  std::vector<ColumnCosts> costs_;
  std::vector<NodeGroup> candidates_;
  std::vector<double> release_;          ///< the cdivs and messages between a column and its root
  std::vector<std::vector<int>> users_;  ///< the nodes that have entries in each row, ascending
  std::vector<double> free_at_;
  std::vector<int> owner_;  ///< of the tasks placed so far
  bool routes_differ_;
  sim::Route nearest_;
};

}  // namespace

Mapping list_schedule(const MappingProblem& problem, double grain) {
  return ListScheduler(problem).schedule(grain);
}

}  // namespace sparsecube
