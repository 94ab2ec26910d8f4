#pragma once

#include <span>
#include <vector>

#include "algorithms/schedule/scheduler.hpp"

namespace sparsecube {

/// What a policy sees of its node. A task's inputs gather on its owner in `schedule()`. There it
/// becomes ready and joins the queue, from which the node runs the most urgent.
class Worker {
 public:
  virtual ~Worker() = default;

  virtual int id() const = 0;
  /// Read-only tables, the same on all nodes.
  virtual const SchedulingProblem& problem() const = 0;
  virtual const Schedule& schedule() const = 0;

  /// How many tasks are in the queue, and the one at a place in it. Place 0 runs next.
  virtual Index queued() const = 0;
  virtual Index queued_task(Index place) const = 0;

  /// Takes a task out of the queue, until it is given to some node.
  virtual void hold(Index task) = 0;
  /// Sends a queued or held task to a node with its inputs. To this node, it queues it again.
  virtual void give(Index task, int node) = 0;
  /// Sends a few integers to a node's policy. What one node is given and asked between two tasks
  /// travels as one message.
  virtual void request(int node, std::span<const Index> words) = 0;
  /// Pays for the policy's own thinking. The runtime charges for the calls above.
  virtual void charge(const sim::Work& work) = 0;
};

/// One node's part of a dynamic scheduler. It must share nothing with the other nodes' parts. It is
/// called only between tasks, and the runtime finds out when all have ended.
class Policy {
 public:
  virtual ~Policy() = default;

  /// A task has joined the queue. `from` is the node that gave it, or else this one.
  virtual void on_ready(Worker& /*worker*/, Index /*task*/, int /*from*/) {}
  /// The queue is empty, and the node will wait for a message unless this call fills it.
  virtual void on_idle(Worker& /*worker*/) {}
  virtual void on_request(Worker& /*worker*/, int /*from*/, std::span<const Index> /*words*/) {}
  /// This node has run a task.
  virtual void on_done(Worker& /*worker*/, Index /*task*/) {}
};

}  // namespace sparsecube
