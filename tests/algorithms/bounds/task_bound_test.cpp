#include "algorithms/bounds/task_bound.hpp"

#include <gtest/gtest.h>

#include "algorithms/direct/cholesky.hpp"
#include "tests/algorithms/bounds/exhaustive.hpp"
#include "tests/algorithms/mapping/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube::test {
namespace {

/// A task has that many products, and a datum of `reals` that all its successors need.
void add_task(TaskGraph& graph, Count products, const std::vector<Index>& needs, Count reals = 0) {
  graph.kind.push_back(TaskKind::update);
  graph.work.push_back({.indexed_multiply_adds = products});
  graph.reals.push_back(reals);
  for (const Index other : needs) {
    graph.predecessors.indices.push_back(other);
    graph.datum.push_back(other);
  }
  graph.predecessors.end_list();
}

/// One task of 10, then `width` of 6 side by side, then one of 4.
TaskGraph fork_and_join(Index width) {
  TaskGraph graph;
  add_task(graph, 10, {});
  std::vector<Index> middle;
  for (Index k = 1; k <= width; ++k) {
    add_task(graph, 6, {0});
    middle.push_back(k);
  }
  add_task(graph, 4, middle);
  return graph;
}

TEST(TaskBound, IsTheWorkOnOneNodeAndTheLongestPathOnMany) {
  const sim::Machine machine{.prices = {.indexed_multiply_add = 1}};
  EXPECT_NEAR(task_bound({fork_and_join(8), 1, machine}), 10 + 8 * 6 + 4, 1e-6);
  EXPECT_NEAR(task_bound({fork_and_join(8), 8, machine}), 10 + 6 + 4, 1e-6);
  EXPECT_EQ(task_bound({fork_and_join(8), 8, {}}), 0);
  EXPECT_EQ(task_bound({{}, 8, machine}), 0);
}

TEST(TaskBound, CountsTheWaitsAtBothEnds) {
  const sim::Machine machine{.prices = {.indexed_multiply_add = 1}};
  EXPECT_NEAR(task_bound({fork_and_join(8), 2, machine}), 10 + 4 * 6 + 4, 0.01);
}

TEST(TaskBound, CountsAMessageOrTheWorkThatSparesIt) {
  sim::Machine machine{.prices = {.indexed_multiply_add = 1}, .send_overhead = 2};
  EXPECT_NEAR(task_bound({fork_and_join(2), 2, machine}), 10 + 6 + 2 + 4, 1e-6);
  machine.send_overhead = 100;
  EXPECT_NEAR(task_bound({fork_and_join(2), 2, machine}), 10 + 2 * 6 + 4, 1e-6);
}

/// The least time over all orders of the tasks, if a message delays its reader but occupies nobody.
/// No runtime does better.
double best_time_with(const SchedulingProblem& problem, const std::vector<Index>& owner,
                      std::vector<double>& end, std::vector<double>& free) {
  const sim::Machine& machine = problem.machine;
  double best = HUGE_VAL;
  for (Index task = 0; task < problem.tasks(); ++task) {
    double start = end[task] == HUGE_VAL ? free[owner[task]] : HUGE_VAL;
    for (const Index other : problem.graph.predecessors[task]) {
      const double message = machine.send_overhead + problem.bytes(other) / machine.bandwidth +
                             (1 - machine.receive_early_share) * machine.receive_overhead;
      start = std::max(start, end[other] + (owner[other] == owner[task] ? 0 : message));
    }
    if (start == HUGE_VAL) continue;
    end[task] = start + problem.seconds(task, owner[task]);
    const double before = std::exchange(free[owner[task]], end[task]);
    best = std::min(best, best_time_with(problem, owner, end, free));
    free[owner[task]] = before;
    end[task] = HUGE_VAL;
  }
  return best == HUGE_VAL ? std::ranges::max(end) : best;
}

TEST(TaskBound, IsBelowTheBestOfAllSchedulesOfAnyGraph) {
  Random random(3);
  int tight = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const int nodes = 2 + trial % 2;
    TaskGraph graph;
    for (Index task = 0; task < 8 - nodes; ++task) {
      std::vector<Index> needs;
      for (Index other = 0; other < task; ++other) {
        if (random.below(5) < 2) needs.push_back(other);
      }
      add_task(graph, random.below(10), needs, random.below(100));
    }
    const sim::Machine machine = any_machine(random, nodes);
    const SchedulingProblem problem{graph, nodes, machine};
    std::vector<Index> owner(graph.tasks());
    std::vector<double> end(owner.size(), HUGE_VAL), free(nodes);
    double best = HUGE_VAL;
    do best = std::min(best, best_time_with(problem, owner, end, free));
    while (next_owners(owner, nodes));
    const double bound = task_bound(problem);
    ASSERT_LE(bound, best) << "trial " << trial;
    tight += bound > 0.9 * best;
  }
  EXPECT_GT(tight, 100);
}

/// The bound, the least simulated time over all owners, and the tasks' number.
std::vector<double> bound_and_best_schedule(const SymmetricMatrix& a, const char* scheduler,
                                            sim::Multicomputer& computer) {
  std::vector<Index> owner;
  double bound = 0;
  AnalysisHooks hooks;
  hooks.reuse_schedule = [&](const SchedulingProblem& problem, const auto&) {
    bound = task_bound(problem);
    owner.resize(problem.tasks());
    return Schedule{owner};
  };
  const Stages stages{
      .ordering = {"natural"}, .factor = {"tasks", {{"tile", 3.0}}}, .scheduler = {scheduler}};
  double best = HUGE_VAL;
  double so_far = 0;
  do {
    solve_by_cholesky(a, {}, stages, computer, hooks);
    sim::Record record = computer.record();
    const double total = record.phases.at(record.phase_index("factor")).time(computer.nodes());
    best = std::min(best, total - std::exchange(so_far, total));
  } while (length(owner) < 10 && next_owners(owner, computer.nodes()));
  return {bound, best, static_cast<double>(owner.size())};
}

TEST(TaskBound, IsBelowTheBestOfAllOwnersInTheSimulator) {
  Random random(4);
  int searched = 0;
  double closest = 0;
  for (const char* name : {"ipsc2", "ipsc1", "fat-tree", "ideal"}) {
    for (int trial = 0; trial < 9; ++trial) {
      Edges edges(4 + random.below(8));
      for (auto& edge : edges) edge = {random.below(6), random.below(6)};
      const char* scheduler = std::array{"heft", "work-stealing", "central"}[trial % 3];
      // Slow nodes make it worth sharing so small a matrix.
      const sim::Platform machine = platform(name, {.speed_scale = std::pow(0.1, random.below(4)),
                                                    .speed_spread = trial % 2 == 0 ? 1.0 : 2.0,
                                                    .noise = trial % 4 == 3 ? 0.2 : 0});
      const std::vector<double> found =
          simulate(machine, {.nodes = 2, .skip_arithmetic = true}, [&](auto& computer) {
            return bound_and_best_schedule(matrix_with(6, edges), scheduler, computer);
          });
      EXPECT_LE(found[0], found[1]) << name << ", trial " << trial;
      searched += found[2] > 2 && found[2] < 10;
      closest = std::max(closest, found[0] / found[1]);
    }
  }
  EXPECT_GT(searched, 18);
  EXPECT_GT(closest, 0.7);
}

}  // namespace
}  // namespace sparsecube::test
