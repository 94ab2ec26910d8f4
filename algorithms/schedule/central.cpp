#include <algorithm>
#include <array>
#include <cmath>

#include "algorithms/schedule/heuristics.hpp"

namespace sparsecube {
namespace {

/// A task's owner holds it and tells node 0, which answers with the node to give it to.
class CentralQueue final : public Policy {
 public:
  void on_ready(Worker& worker, Index task, int from) override {
    if (from != worker.id()) return;
    worker.hold(task);
    worker.request(0, std::array<Index, 2>{is_ready, task});
  }
  void on_done(Worker& worker, Index task) override {
    worker.request(0, std::array<Index, 2>{is_done, task});
  }
  void on_request(Worker& worker, int from, std::span<const Index> words) override {
    const Index task = words[1];
    if (words[0] >= 0) return worker.give(task, words[0]);
    const SchedulingProblem& problem = worker.problem();
    backlog_.resize(problem.nodes);
    if (words[0] == is_done) return void(backlog_[from] -= problem.seconds(task, from));
    const double moving = 2 * (problem.machine.send_time(101) + problem.machine.receive_time(101));
    const auto finish = [&](int node) {
      return backlog_[node] + problem.seconds(task, node) + (node == from ? 0 : moving);
    };
    int best = from;
    for (int node = 0; node < problem.nodes; ++node)
      best = finish(node) < finish(best) ? node : best;
    worker.charge({.dense_multiply_adds = problem.nodes, .index_steps = problem.nodes});
    backlog_[best] += problem.seconds(task, best);
    worker.request(from, std::array<Index, 2>{best, task});
  }

 private:
  static constexpr Index is_ready = -1, is_done = -2;
  std::vector<double> backlog_;
};

}  // namespace

std::unique_ptr<Policy> central_queue(const Options& /*options*/) {
  return std::make_unique<CentralQueue>();
}

}  // namespace sparsecube
