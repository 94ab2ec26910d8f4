#include "algorithms/bounds/task_bound.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/bounds/capacity.hpp"

// A task's *head* is a time before which it cannot start, and its *tail* a time that must follow
// its end. A tail is a head in the graph with its edges turned round.
namespace sparsecube {
namespace {

/// How many beginnings and ends are tried for a stretch in which the nodes have too much to do.
constexpr int beginnings_tried = 32;
constexpr int ends_tried = 1024;

/// A graph in which each task comes after those that it needs.
struct Precedences {
  std::vector<double> work;
  Lists needs;
  std::vector<double> latency;  ///< of each edge, if it joins two nodes
};

Precedences forwards(const SchedulingProblem& problem) {
  Precedences graph{.needs = problem.graph.predecessors};
  for (Index task = 0; task < problem.tasks(); ++task) graph.work.push_back(problem.seconds(task));
  for (const Index datum : problem.graph.datum) {
    graph.latency.push_back(least_latency(problem.machine, problem.bytes(datum)));
  }
  return graph;
}

/// Task t becomes the t-th from the end.
Precedences backwards(const Precedences& graph) {
  const Index last = length(graph.work) - 1;
  std::vector<Index> needer(graph.latency.size()), needed(graph.latency.size());
  for (Index task = 0; task <= last; ++task) {
    for (Count edge = graph.needs.pointers[task]; edge < graph.needs.pointers[task + 1]; ++edge) {
      needer[edge] = last - graph.needs.indices[edge];
      needed[edge] = last - task;
    }
  }
  Precedences turned{{graph.work.rbegin(), graph.work.rend()}, group_by(needer, last + 1)};
  for (Index& edge : turned.needs.indices) {
    turned.latency.push_back(graph.latency[edge]);
    edge = needed[edge];
  }
  return turned;
}

struct NeededTask {
  double head;
  double seconds;
  double arrival;  ///< of its result from another node
};

/// Each needed task runs on the same node, one at a time, or else sends a message. It pays to keep
/// only those whose messages would come last (after Colin and Chrétienne 1991).
double earliest_after(std::vector<NeededTask>& needed) {
  std::ranges::sort(needed, std::greater(), &NeededTask::arrival);
  double earliest = HUGE_VAL;
  double first_head = HUGE_VAL;
  double seconds = 0;
  double kept_until = 0;
  for (const NeededTask& one : needed) {
    earliest = std::min(earliest, std::max(kept_until, one.arrival));
    first_head = std::min(first_head, one.head);
    seconds += one.seconds;
    kept_until = std::max({kept_until, first_head + seconds, one.head + one.seconds});
  }
  return std::min(earliest, kept_until);
}

std::vector<double> heads_in(const Precedences& graph, const Capacity& capacity) {
  std::vector<double> head(graph.work.size());
  std::vector<NeededTask> needed;
  for (Index task = 0; task < length(head); ++task) {
    needed.clear();
    for (Count edge = graph.needs.pointers[task]; edge < graph.needs.pointers[task + 1]; ++edge) {
      const Index other = graph.needs.indices[edge];
      const double seconds = graph.work[other] / capacity.fastest();
      needed.push_back({head[other], seconds, head[other] + seconds + graph.latency[edge]});
    }
    head[task] = earliest_after(needed);
  }
  return head;
}

/// A task on the fastest node, and the time that must come before and after it.
struct TaskWindow {
  double head, seconds, tail;
};

/// Of each task, only so much can be done before `begin`, and only so much in the run's last e
/// seconds. The nodes must do the rest in between (after Fernández and Bussell 1973). `width` is
/// their speed over the fastest's. Returns the longest time that this proves for any e up to
/// `path`.
double time_from(double begin, const std::vector<TaskWindow>& windows, double width, double path) {
  // As e grows, a task's rest falls at the rate 1, from its tail until none is left.
  struct Bends {
    double rate = 0, offset = 0;
  };
  std::vector<Bends> bends(ends_tried + 2);
  const auto bend = [&](double at, double rate) {
    Bends& next = bends[std::min(ends_tried, static_cast<int>(at / path * ends_tried)) + 1];
    next.rate += rate;
    next.offset -= rate * at;
  };
  Bends rest;
  for (const auto& [head, seconds, tail] : windows) {
    const double left = seconds - std::max(0.0, begin - head);
    if (left <= 0) continue;
    rest.offset += left;
    bend(tail, -1);
    bend(tail + left, 1);
  }
  const double rounding = 1e-12 * path * length(windows);
  double time = 0;
  for (int k = 0; k <= ends_tried; ++k) {
    rest.rate += bends[k].rate;
    rest.offset += bends[k].offset;
    const double e = path * k / ends_tried;
    const double between = rest.offset + rest.rate * e - rounding;
    if (between > 0) time = std::max(time, begin + between / width + e);
  }
  return time;
}

}  // namespace

double task_bound(const SchedulingProblem& problem) {
  const Capacity capacity(problem.machine, problem.nodes);
  const Precedences graph = forwards(problem);
  const std::vector<double> head = heads_in(graph, capacity);
  std::vector<double> tail = heads_in(backwards(graph), capacity);
  std::ranges::reverse(tail);

  std::vector<TaskWindow> windows;
  double path = 0;
  for (Index task = 0; task < problem.tasks(); ++task) {
    windows.push_back({head[task], graph.work[task] / capacity.fastest(), tail[task]});
    path = std::max(path, head[task] + windows.back().seconds + tail[task]);
  }
  if (path == 0) return 0;
  const double width = capacity.together() / capacity.fastest();
  double bound = path;
  for (int k = 0; k < beginnings_tried; ++k) {
    bound = std::max(bound, time_from(path * k / beginnings_tried, windows, width, path));
  }
  return rounded_down(bound);
}

}  // namespace sparsecube
