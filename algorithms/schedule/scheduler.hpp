#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "algorithms/registry.hpp"
#include "algorithms/schedule/task_graph.hpp"
#include "algorithms/stages.hpp"
#include "sim/machine.hpp"

namespace sparsecube {

class Policy;

/// What a scheduler knows.
struct SchedulingProblem {
  const TaskGraph& graph;
  int nodes;
  const sim::Machine& machine;
  Count seed = 0;

  Index tasks() const { return graph.tasks(); }
  /// On a node of speed 1.
  double seconds(Index task) const { return machine.prices.of(graph.work[task]); }
  double seconds(Index task, int node) const {
    return machine.prices_of(node).of(graph.work[task]);
  }
  Count bytes(Index datum) const { return machine.bytes_of(sim::Words{0, graph.reals[datum]}); }
};

struct Schedule {
  std::vector<Index> owner;  ///< a node for each task
  /// Optional, one a task. A node runs the lowest of its ready tasks, and of equals the first.
  std::vector<double> priority;
};

/// Makes one node's policy, at the start of each factorization.
using MakePolicy = std::function<std::unique_ptr<Policy>(const Options&)>;

struct Scheduler {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  /// Runs on the host. For a dynamic scheduler it says where each task becomes ready, and may be
  /// left empty to start as `cyclic` does.
  std::function<Schedule(const SchedulingProblem&, const Options&)> schedule;
  MakePolicy policy;  ///< set if the scheduler is dynamic
  Objection objection;
};

Registry<Scheduler>& schedulers();

/// Calls a row of the table, with the defaults of its options.
Schedule schedule_with(const Choice& scheduler, const SchedulingProblem& problem);

/// Throws RunError, naming `source` and the task, unless the runtime can follow the schedule.
void require_valid(const Schedule& schedule, const SchedulingProblem& problem,
                   const std::string& source);

/// A fast model's guess at the time of the phase `factor` under a static schedule. It leaves out
/// noise, and that messages hinder each other on the links.
double estimate_schedule(const SchedulingProblem& problem, const Schedule& schedule);

struct Tiling;

/// The tasks of one factor, as `Layout::tasks` holds them.
struct ScheduledTasks {
  TaskGraph graph;
  Schedule schedule;
  Choice scheduler;
  Count seed = 0;
  std::shared_ptr<const Tiling> tiling;
  /// For the results: how often a node has given a task to another so far. Node 0 writes it.
  mutable Count steals = 0;
};

}  // namespace sparsecube
