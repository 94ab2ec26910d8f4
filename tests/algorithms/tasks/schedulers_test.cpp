#include <gmock/gmock.h>

#include <numeric>

#include "algorithms/direct/cholesky.hpp"
#include "algorithms/schedule/heuristics.hpp"
#include "tests/algorithms/supernodal/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

using testing::ElementsAre;

TEST(TaskGraph, OfADenseMatrixIsTheTextbooks) {
  const auto found = test::simulate(test::platform("ipsc2"), {.nodes = 3}, [](auto& computer) {
    const Stages stages{.factor = {"tasks", {{"tile", 6.0}, {"grain", 0.0}, {"relax", 0.0}}}};
    const Layout layout = analyse(graph_of(test::random_matrix(30, 1, 1)), stages, computer);
    const TaskGraph& graph = layout.tasks->graph;
    std::vector<double> counts(task_kind_names.size());
    for (const TaskKind kind : graph.kind) ++counts[static_cast<int>(kind)];
    const sim::Work work = std::accumulate(graph.work.begin(), graph.work.end(), sim::Work{});
    counts.insert(counts.end(), {double(work.dense_multiply_adds), double(work.divides),
                                 double(work.square_roots)});
    return counts;
  });
  // Five panels: 5 diagonal tiles, 5·4/2 beneath them, and 4·5·6/6 updates.
  EXPECT_THAT(found, ElementsAre(0, 5, 10, 20, 29 * 30 * 31 / 6, 30 * 29 / 2, 30));
}

/// Each task has a tile and a datum of its own, of one real.
TaskGraph graph_with(const std::vector<Count>& multiply_adds, const Lists& predecessors) {
  TaskGraph graph{.predecessors = predecessors, .datum = predecessors.indices};
  for (const Count count : multiply_adds) {
    graph.tile.push_back(graph.tasks());
    graph.tiles.push_back({graph.tasks(), 0, 1});
    graph.kind.push_back(TaskKind::factor);
    graph.work.push_back({.dense_multiply_adds = count});
    graph.reals.push_back(1);
  }
  return graph;
}

TEST(Heft, SharesAForkOnlyIfThatIsWorthItsMessages) {
  const TaskGraph fork = graph_with({2, 10, 6, 1}, {{0, 0, 1, 2, 4}, {0, 0, 1, 2}});
  sim::Machine machine{.nodes = 2, .prices = {.dense_multiply_add = 1}, .hop_latency = 4};
  // A message takes 4, and 2 on average over the two nodes.
  EXPECT_THAT(upward_ranks({fork, 2, machine}), ElementsAre(17, 13, 9, 1));
  const Schedule shared = heft({fork, 2, machine});
  EXPECT_THAT(shared.owner, ElementsAre(0, 0, 1, 0));
  EXPECT_THAT(shared.priority, ElementsAre(0, 2, 6, 16));
  EXPECT_DOUBLE_EQ(estimate_schedule({fork, 2, machine}, shared), 17);

  machine.hop_latency = 11;
  EXPECT_THAT(heft({fork, 2, machine}).owner, ElementsAre(0, 0, 0, 0));
  machine.node_prices = {{.dense_multiply_add = 9, .indexed_multiply_add = 9}, machine.prices};
  EXPECT_THAT(heft({fork, 2, machine}).owner, ElementsAre(1, 1, 1, 1));
}

TEST(Heft, PutsALateTaskIntoAnEarlyGap) {
  // Node 1 waits until 6 for task 2's input, and has time for task 3 before that.
  const TaskGraph graph = graph_with({2, 10, 8, 5}, {{0, 0, 1, 2, 2}, {0, 0}});
  const sim::Machine machine{.nodes = 2, .prices = {.dense_multiply_add = 1}, .hop_latency = 4};
  const Schedule schedule = heft({graph, 2, machine});
  EXPECT_THAT(schedule.owner, ElementsAre(0, 0, 1, 1));
  EXPECT_THAT(schedule.priority, ElementsAre(0, 2, 6, 0));
}

struct Timing {
  double simulated, estimated;
};

Timing time_cube(const Choice& scheduler, const sim::PlatformChanges& changes = {}) {
  const auto found = test::simulate(
      test::platform("ipsc2", changes), {.nodes = 8, .skip_arithmetic = true}, [&](auto& computer) {
        const Stages stages{.ordering = {"metis"}, .factor = {"tasks"}, .scheduler = scheduler};
        const auto tasks =
            solve_by_cholesky(test::cube_matrix(8), {}, stages, computer).layout.tasks;
        const auto phase =
            std::ranges::find(computer.record().phases, "factor", &sim::PhaseAccount::name);
        return std::vector{phase->time(8), estimate_schedule({tasks->graph, 8, computer.machine()},
                                                             tasks->schedule)};
      });
  return {found[0], found[1]};
}

TEST(Search, BeatsWhatItStartsFromAndTheModelIsNearTheSimulation) {
  const Timing searched = time_cube({"search", {{"evaluations", 200.0}}});
  EXPECT_NEAR(searched.estimated / searched.simulated, 1, 0.05);
  for (const char* name : {"heft", "cyclic"}) {
    const Timing other = time_cube({name});
    EXPECT_NEAR(other.estimated / other.simulated, 1, 0.05) << name;
    EXPECT_LT(searched.estimated, other.estimated) << name;
  }
}

TEST(DynamicSchedulers, RelieveSlowNodes) {
  const sim::PlatformChanges unequal{.speed_scale = 0.1, .speed_spread = 4};
  const double left_alone = time_cube({"cyclic"}, unequal).simulated;
  for (const char* name : {"work-stealing", "central"}) {
    EXPECT_LT(time_cube({name}, unequal).simulated, 0.95 * left_alone) << name;
  }
}

}  // namespace
}  // namespace sparsecube
