#pragma once

#include <set>
#include <unordered_map>

#include "algorithms/factor/tasks/tile_store.hpp"

namespace sparsecube {

/// The part of a node's runtime that all schedulers share: it counts the inputs of the node's own
/// tasks as they come, queues those that are ready, and sends on what a task has made.
class TaskRuntime {
 public:
  /// With `keeps_shared_data`, what several tasks may read stays on the node to the end.
  TaskRuntime(sim::Node& node, LocalBlocks& factor, const Routing& routing, bool keeps_shared_data);
  virtual ~TaskRuntime() = default;

  /// The node's program under a static schedule.
  void follow_schedule();

 protected:
  void queue_first_tasks();
  Index take_most_urgent();
  void run(Index task);
  /// Takes in another node's delivery.
  void accept(const sim::Message& message);
  /// Notes that a task is done with its inputs.
  void release_inputs(Index task);
  /// Whether a datum is a finished tile or a border, as against one that has a single reader.
  bool is_shared(Index producer) const;

  virtual void make_ready(Index task) { ready_.insert(routing_.rank[task]); }
  /// Called once a shared datum is on this node.
  virtual void note_shared(Index /*datum*/) {}

  sim::Node& node_;
  const Routing& routing_;
  const TaskGraph& graph_;
  const Tiling& tiling_;
  const Routing::Part& own_;
  sim::Channel tiles_channel_;
  TileStore store_;
  std::set<Index> ready_;  ///< as ranks
  Index deliveries_left_;

 private:
  void offer(Index task, const Routing::Delivery& delivery);
  void send(Index task, const Routing::Delivery& delivery);
  void drop_if_unread(Index producer, Index datum);

  Kernels kernels_;
  bool keeps_shared_data_;
  std::vector<Index> awaited_;               ///< inputs, for each own task
  std::unordered_map<Index, Index> unread_;  ///< by datum, its readers here that have yet to run
  sim::Reservation tables_;
};

/// The node's program under a dynamic scheduler. Returns how often any node gave a task away.
Count follow_policy(sim::Node& node, LocalBlocks& factor, const Routing& routing,
                    const ScheduledTasks& tasks, Policy& policy);

}  // namespace sparsecube
