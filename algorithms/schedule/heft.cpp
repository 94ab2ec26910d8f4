#include <algorithm>
#include <cmath>

#include "algorithms/schedule/heuristics.hpp"
#include "algorithms/schedule/message_costs.hpp"
#include "algorithms/schedule/successors.hpp"

namespace sparsecube {
namespace {

/// The times at which a node is free.
class FreeTime {
 public:
  /// The first start from `earliest` on with room for `length`, if it is before `latest`.
  double first_fit(double earliest, double length, double latest) const {
    if (earliest >= end_) return earliest;
    for (auto gap = first_gap_after(earliest + length); gap != gaps_.end(); ++gap) {
      const double start = std::max(gap->start, earliest);
      if (start >= latest || start + length <= gap->end) return start;
    }
    return end_;
  }

  /// Gaps shorter than `least` are forgotten.
  void take(double start, double length, double least) {
    if (start >= end_) {
      if (start - end_ > least) gaps_.push_back({end_, start});
      end_ = start + length;
      return;
    }
    const auto at = first_gap_after(start + length);
    const Gap before{at->start, start}, after{start + length, at->end};
    auto next = gaps_.erase(at);
    if (after.end - after.start > least) next = gaps_.insert(next, after);
    if (before.end - before.start > least) gaps_.insert(next, before);
  }

 private:
  struct Gap {
    double start, end;
  };
  std::vector<Gap>::const_iterator first_gap_after(double time) const {
    if (gaps_.empty() || gaps_.back().end < time) return gaps_.end();
    return std::ranges::lower_bound(gaps_, time, {}, &Gap::end);
  }

  std::vector<Gap> gaps_;
  double end_ = 0;
};

class Heft {
 public:
  Heft(const SchedulingProblem& problem, double thrift)
      : problem_(problem),
        thrift_(thrift),
        graph_(problem.graph),
        costs_(problem.machine, problem.nodes),
        free_(problem.nodes),
        finish_(graph_.tasks()),
        receivers_(graph_.tasks()),
        schedule_{std::vector<Index>(graph_.tasks()), std::vector<double>(graph_.tasks())} {
    for (Index task = 0; task < graph_.tasks(); ++task) {
      shortest_ = std::min(shortest_, problem.seconds(task));
    }
  }

  Schedule schedule(std::span<const double> ranks) {
    Permutation order = identity_permutation(graph_.tasks());
    std::ranges::stable_sort(order, std::greater<>(), [&](Index task) { return ranks[task]; });
    for (const Index task : order) place(task);
    return std::move(schedule_);
  }

 private:
  /// Sets when the task's inputs could be on each node, and what their messages would cost.
  void gather_inputs(Index task) {
    ready_.assign(problem_.nodes, 0);
    overhead_.assign(problem_.nodes, 0);
    for (Index k = 0; k < graph_.predecessors.size(task); ++k) {
      const Index before = graph_.predecessors[task][k];
      const Count bytes = problem_.bytes(graph_.inputs(task)[k]);
      const double wire_bytes = problem_.machine.wire_bytes(bytes);
      const double overhead = costs_.overhead(bytes);
      const MessageCosts::Way* ways = costs_.from(schedule_.owner[before]).data();
      const double finish = finish_[before];
      double* ready = ready_.data();
      double* overheads = overhead_.data();
#pragma omp simd
      for (int node = 0; node < problem_.nodes; ++node) {
        const double arrives = finish + ways[node].seconds(wire_bytes);
        ready[node] = arrives > ready[node] ? arrives : ready[node];
        overheads[node] += overhead;
      }
      for (const int node : receivers_[before]) overhead_[node] -= overhead;
    }
  }

  void place(Index task) {
    gather_inputs(task);
    const bool equal = problem_.machine.node_prices.empty();
    const double usual = problem_.seconds(task);
    double best = HUGE_VAL, best_start = 0, best_length = 0;
    int chosen = 0;
    const auto consider = [&](int node) {
      const double overhead = std::max(overhead_[node], 0.0);
      const double length = (equal ? usual : problem_.seconds(task, node)) + overhead;
      const double cost = length + thrift_ * overhead;
      if (ready_[node] >= best - cost) return;
      const double start = free_[node].first_fit(ready_[node], length, best - cost);
      if (start >= best - cost) return;
      std::tie(best, best_start, best_length, chosen) =
          std::tuple{start + cost, start, length, node};
    };
    for (const Index before : graph_.predecessors[task]) consider(schedule_.owner[before]);
    for (int node = 0; node < problem_.nodes; ++node) consider(node);

    free_[chosen].take(best_start, best_length, shortest_);
    schedule_.owner[task] = chosen;
    schedule_.priority[task] = best_start;
    finish_[task] = best_start + best_length;
    receivers_[task] = {chosen};
    for (const Index before : graph_.predecessors[task]) {
      if (std::ranges::count(receivers_[before], chosen) == 0) receivers_[before].push_back(chosen);
    }
  }

  const SchedulingProblem& problem_;
  double thrift_;
  const TaskGraph& graph_;
  MessageCosts costs_;
  std::vector<FreeTime> free_;
  std::vector<double> finish_, ready_, overhead_;
  std::vector<std::vector<int>> receivers_;  ///< the nodes that will have each task's data
  double shortest_ = HUGE_VAL;
  Schedule schedule_;
};

}  // namespace

std::vector<double> upward_ranks(const SchedulingProblem& problem, double message_weight) {
  MessageCosts costs(problem.machine, problem.nodes);
  MessageCosts::Way mean_way;
  double mean_slowness = 0;
  for (int node = 0; node < problem.nodes; ++node) {
    mean_way.latency += costs.from(0)[node].latency / static_cast<float>(problem.nodes);
    mean_way.per_byte += costs.from(0)[node].per_byte / static_cast<float>(problem.nodes);
    mean_slowness += 1 / problem.machine.speed(node) / problem.nodes;
  }
  const TaskGraph& graph = problem.graph;
  std::vector<double> rank(graph.tasks());
  for (Index task = graph.tasks() - 1; task >= 0; --task) {
    rank[task] += mean_slowness * problem.seconds(task);
    for (Index k = 0; k < graph.predecessors.size(task); ++k) {
      const Count bytes = problem.bytes(graph.inputs(task)[k]);
      const double message =
          costs.overhead(bytes) + mean_way.seconds(problem.machine.wire_bytes(bytes));
      double& before = rank[graph.predecessors[task][k]];
      before = std::max(before, rank[task] + message_weight * message);
    }
  }
  return rank;
}

Schedule list_schedule_tasks(const SchedulingProblem& problem, std::span<const double> ranks,
                             double thrift) {
  return Heft(problem, thrift).schedule(ranks);
}

Schedule heft(const SchedulingProblem& problem) {
  return list_schedule_tasks(problem, upward_ranks(problem), 0);
}

}  // namespace sparsecube
