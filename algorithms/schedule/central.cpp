#include <algorithm>
#include <array>
#include <tuple>

#include "algorithms/schedule/heuristics.hpp"
#include "algorithms/schedule/runtime_work.hpp"

namespace sparsecube {
namespace {

/// Node 0 cannot answer while it runs a task, so among this many nodes it runs none.
bool only_dispatches(int nodes) { return nodes >= 4; }

/// A guess at what it costs to send a task away with its inputs, and its tile on again.
double seconds_to_move(Worker& worker, Index task) {
  const SchedulingProblem& problem = worker.problem();
  const sim::Machine& machine = problem.machine;
  const TaskGraph& graph = problem.graph;
  const Count tile = graph.tiles[graph.tile[task]].reals;
  Count reals = tile;
  for (Index k = 0; k < graph.predecessors.size(task); ++k) {
    if (graph.tile[graph.predecessors[task][k]] != graph.tile[task])
      reals += graph.reals[graph.inputs(task)[k]];
  }
  worker.charge(
      {.dense_multiply_adds = 4, .index_steps = graph.predecessors.size(task), .loop_setups = 1});
  const auto message = [&](Count size) {
    const Count bytes = machine.bytes_of(sim::Words{0, size});
    const double travel = machine.bandwidth > 0 ? machine.wire_bytes(bytes) / machine.bandwidth : 0;
    return machine.send_time(bytes) + travel + machine.receive_time(bytes);
  };
  return machine.prices.of({.word_copies = reals}) + message(reals) + message(tile);
}

/// A task's owner holds it and tells node 0, which answers with the node to give it to. Node 0
/// hears of each task's end, and so knows how much work each node has before it.
class CentralQueue final : public Policy {
 public:
  void on_ready(Worker& worker, Index task, int from) override {
    if (from != worker.id()) return;
    worker.hold(task);
    worker.request(0, std::array{is_ready, task});
  }

  void on_done(Worker& worker, Index task) override {
    worker.request(0, std::array{is_done, task});
  }

  void on_request(Worker& worker, int from, std::span<const Index> words) override {
    const Index task = words[1];
    if (words[0] >= 0) return worker.give(task, words[0]);
    backlog_.resize(worker.problem().nodes);
    if (words[0] == is_done) {
      worker.charge({.dense_multiply_adds = 2});
      backlog_[from] -= worker.problem().seconds(task, from);
      return;
    }
    worker.charge(runtime_work::choose(length(queue_)));
    const std::vector<double>& priority = worker.schedule().priority;
    queue_.emplace_back(priority.empty() ? 0 : priority[task], task, from);
    if (!only_dispatches(worker.problem().nodes)) on_idle(worker);
  }

  void on_idle(Worker& worker) override {
    std::ranges::sort(queue_);
    for (const auto& [priority, task, holder] : queue_) {
      const int node = first_to_finish(worker, task, holder);
      backlog_[node] += worker.problem().seconds(task, node);
      worker.request(holder, std::array{node, task});
    }
    queue_.clear();
  }

 private:
  static constexpr Index is_ready = -1, is_done = -2;

  int first_to_finish(Worker& worker, Index task, int holder) const {
    const SchedulingProblem& problem = worker.problem();
    const double moving = seconds_to_move(worker, task);
    const auto finish = [&](int node) {
      return backlog_[node] + problem.seconds(task, node) + (node == holder ? 0 : moving);
    };
    int best = holder;
    for (int node = only_dispatches(problem.nodes) ? 1 : 0; node < problem.nodes; ++node) {
      if (finish(node) < finish(best)) best = node;
    }
    worker.charge(
        {.dense_multiply_adds = problem.nodes, .index_steps = problem.nodes, .loop_setups = 1});
    return best;
  }

  std::vector<std::tuple<double, Index, int>> queue_;  ///< priority, task and holder
  std::vector<double> backlog_;                        ///< in seconds, for each node
};

}  // namespace

Schedule central_start(const SchedulingProblem& problem) {
  if (!only_dispatches(problem.nodes)) return block_cyclic(problem);
  sim::Machine others = problem.machine;
  if (!others.node_prices.empty()) others.node_prices.erase(others.node_prices.begin());
  Schedule schedule = block_cyclic({problem.graph, problem.nodes - 1, others});
  for (Index& owner : schedule.owner) ++owner;
  return schedule;
}

std::unique_ptr<Policy> central_queue(const Options& /*options*/) {
  return std::make_unique<CentralQueue>();
}

}  // namespace sparsecube
