#include <algorithm>
#include <cmath>

#include "algorithms/schedule/heuristics.hpp"
#include "algorithms/schedule/model.hpp"
#include "sim/random.hpp"

namespace sparsecube {
namespace {

/// Keeps the schedule that the model has found quickest so far.
class ScheduleSearch {
 public:
  explicit ScheduleSearch(const SchedulingProblem& problem)
      : problem_(problem), graph_(problem.graph), model_(problem), random_(problem.seed) {
    consider(heft(problem));
    consider(block_cyclic(problem));
  }

  /// Runs HEFT with other weights on messages: far from the best so far, and later near them.
  void vary_heft(Count count) {
    double thrift = 3, weight = 1;
    for (Count k = 0; k < count; ++k) {
      const double spread = k < count / 3 ? 1.2 : 0.4;
      const double new_thrift = thrift * std::exp(spread * random_.normal());
      const double new_weight = weight * std::exp(spread * random_.normal());
      if (consider(list_schedule_tasks(problem_, upward_ranks(problem_, new_weight), new_thrift))) {
        thrift = new_thrift;
        weight = new_weight;
      }
    }
  }

  /// Moves tasks, and keeps each move that does no harm. Most leave the time as it is, so the
  /// nodes' mean time on messages is added to it.
  void move_tasks(Count count) {
    std::vector<Index> owner = owner_;
    double cost = HUGE_VAL;
    for (Count k = 0; k < count; ++k) {
      std::vector<Index> changed = owner;
      if (k > 0) move_one(changed);
      const double time = model_.time(changed, by_rank_);
      if (time < time_) {
        time_ = time;
        owner_ = changed;
      }
      if (const double new_cost = time + model_.overhead() / problem_.nodes; new_cost <= cost) {
        cost = new_cost;
        owner = std::move(changed);
        critical_ = model_.critical_tasks();
        starts_ = model_.starts();
      }
    }
  }

  Schedule best() const {
    const Permutation rank = inverse(by_rank_);
    return {owner_, {rank.begin(), rank.end()}};
  }

 private:
  bool consider(Schedule schedule) {
    Permutation by_rank = by_priority(schedule);
    const double time = model_.time(schedule.owner, by_rank);
    if (time >= time_) return false;
    time_ = time;
    owner_ = std::move(schedule.owner);
    by_rank_ = std::move(by_rank);
    return true;
  }

  Index any_of(std::span<const Index> tasks) { return tasks[random_.below(length(tasks))]; }

  /// Another node, if possible one with a predecessor or successor of the task.
  int destination(Index task, std::span<const Index> owner) {
    std::vector<Index> near;
    for (const Index before : graph_.predecessors[task]) near.push_back(owner[before]);
    for (const Successors::Edge edge : model_.successors()[task]) near.push_back(owner[edge.task]);
    std::erase(near, owner[task]);
    if (!near.empty() && random_.uniform() < 0.9) return any_of(near);
    return (owner[task] + 1 + random_.below(problem_.nodes - 1)) % problem_.nodes;
  }

  /// Half of the moves are exchanges with the task that the other node starts at about that time.
  void move_one(std::vector<Index>& owner) {
    const Index task = random_.uniform() < 0.75 && !critical_.empty()
                           ? any_of(critical_)
                           : random_.below(graph_.tasks());
    const int node = destination(task, owner);
    if (random_.below(2) == 0) {
      Index partner = task;
      double least = HUGE_VAL;
      for (Index other = 0; other < graph_.tasks(); ++other) {
        const double apart = std::abs(starts_[other] - starts_[task]);
        if (owner[other] == node && apart < least)
          std::tie(partner, least) = std::pair{other, apart};
      }
      owner[partner] = owner[task];
    }
    owner[task] = node;
  }

  const SchedulingProblem& problem_;
  const TaskGraph& graph_;
  ScheduleModel model_;
  Random random_;
  double time_ = HUGE_VAL;
  std::vector<Index> owner_;
  Permutation by_rank_;
  std::vector<Index> critical_;  ///< under the last move that was kept
  std::vector<double> starts_;   ///< likewise
};

}  // namespace

Schedule search_schedule(const SchedulingProblem& problem, Count evaluations) {
  if (problem.tasks() == 0 || problem.nodes == 1) return heft(problem);
  if (evaluations == 0) {
    const Count size = problem.tasks() + problem.graph.predecessors.entries();
    evaluations = std::clamp<Count>(10'000'000 / size, 10, 1000);
  }
  const Count left = std::max<Count>(evaluations - 2, 0);
  const Count variations = std::max(left / 10, std::min<Count>(left, 8));
  ScheduleSearch search(problem);
  search.vary_heft(variations);
  search.move_tasks(left - variations);
  return search.best();
}

}  // namespace sparsecube
