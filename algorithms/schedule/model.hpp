#pragma once

#include <vector>

#include "algorithms/schedule/message_costs.hpp"
#include "algorithms/schedule/successors.hpp"

namespace sparsecube {

/// Plays the nodes' runtime under a static schedule, event by event, with no data and no links.
class ScheduleModel {
 public:
  explicit ScheduleModel(const SchedulingProblem& problem);

  /// `by_rank` has the tasks, the most urgent first.
  double time(std::span<const Index> owner, std::span<const Index> by_rank);

  /// When each task started in the last call.
  const std::vector<double>& starts() const { return start_; }
  /// The last task to end, what held that one up, and so on. A task is held up by the one before it
  /// on its node, or by the one for whose message the node had to wait.
  std::vector<Index> critical_tasks() const;
  /// The seconds that all nodes together spent on sending and receiving.
  double overhead() const { return overhead_; }
  const Successors& successors() const { return successors_; }

 private:
  struct Letter {
    double arrives = 0;
    double receiving = 0;
    Index first = 0, end = 0;  ///< in `readers_`
    Index sender = 0;          ///< a task
    bool operator<(const Letter& other) const { return arrives > other.arrives; }
  };
  struct Outgoing {
    Index urgency = 0;
    int node = 0;
    Count reals = 0;
    Index datum = 0;  ///< the last that was counted
    Index first = 0, end = 0;
  };
  struct NodeState {
    double clock = 0, link_free = 0;
    Index cause = -1;           ///< the task that holds up its next one
    std::vector<Index> tasks;   ///< by rank
    Index next = 0;             ///< the first of them that has not run
    std::vector<Index> ready;   ///< a heap of ranks
    std::vector<Letter> inbox;  ///< a heap
  };

  void reset(std::span<const Index> by_rank);
  void step(int node);
  void receive(int node);
  void run(int node);
  void address(Index task);
  void satisfy(int node, Index first, Index end);
  void plan(int node);

  const SchedulingProblem& problem_;
  const TaskGraph& graph_;
  const sim::Machine& machine_;
  Successors successors_;
  MessageCosts costs_;

  std::span<const Index> owner_, by_rank_;
  std::vector<Index> rank_, awaited_, home_, readers_, letter_to_, cause_;
  double overhead_ = 0;
  std::vector<double> start_;
  std::vector<Outgoing> outgoing_;
  std::vector<NodeState> nodes_;
  /// A tournament of the times at which the nodes next act, with its leaves in the upper half.
  std::vector<std::pair<double, int>> turns_;
};

}  // namespace sparsecube
