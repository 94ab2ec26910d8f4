#include "algorithms/bounds/column_bound.hpp"

#include <gtest/gtest.h>

#include "algorithms/bounds/capacity.hpp"
#include "algorithms/bounds/pattern_sums.hpp"
#include "algorithms/direct/cholesky.hpp"
#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/mapping/models/factor_model.hpp"
#include "tests/algorithms/bounds/exhaustive.hpp"
#include "tests/algorithms/mapping/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube::test {
namespace {

const std::vector<Choice> by_columns{
    {"fan-in"}, {"fan-in", {{"compute_ahead", true}}}, {"fan-out"}};

SymmetricMatrix tiny_matrix(Random& random, Index order) {
  Edges edges(order + random.below(order * order));
  for (auto& edge : edges) edge = {random.below(order), random.below(order)};
  return matrix_with(order, edges);
}

SymmetricMatrix full_matrix(Index order) {
  Edges edges;
  for (Index j = 1; j < order; ++j) edges.emplace_back(0, j);
  return matrix_with(order, edges);
}

TEST(Capacity, AddsTheWaitToTheWorkThatMustComeBeforeIt) {
  const Capacity two({.prices = {.divide = 1}}, 2);
  EXPECT_EQ(two.time_with_waits(std::vector{10.0, 2.0}, std::vector{3.0, 0.0}), 3 + 10 / 2);
  EXPECT_EQ(two.time_with_waits(std::vector{10.0, 8.0}, std::vector{3.0, 0.0}), 18 / 2);
}

TEST(Capacity, FillsTheFastestNodesFirst) {
  const sim::Prices fast{.divide = 1}, slow{.divide = 4};
  const Capacity three({.prices = fast, .node_prices = {slow, fast, slow}}, 3);
  EXPECT_EQ(three.together(), 1.5);
  EXPECT_EQ(three.work_lost_in(8), 2);
  EXPECT_EQ(three.nodes_for(1), 1);
  EXPECT_EQ(three.nodes_for(1.25), 2);
  EXPECT_EQ(three.nodes_for(1.3), 3);
  EXPECT_EQ(three.nodes_for(1.6), 4);
}

TEST(PatternSums, AreThoseTakenEntryByEntry) {
  const Structure grid(ordered_grid(9));
  std::vector<double> x(81), over_rows(81), over_columns(81);
  for (Index j = 0; j < 81; ++j) x[j] = j * j;
  for (Index j = 0; j < 81; ++j) {
    for (const Index i : grid.pattern[j]) {
      over_rows[j] += x[i];
      over_columns[i] += x[j];
    }
  }
  const PatternSums sums(grid.parent, grid.pattern);
  EXPECT_EQ(sums.over_rows(x), over_rows);
  EXPECT_EQ(sums.over_columns(x), over_columns);
}

TEST(ColumnBound, IsTheWorkOnOneNodeAndTheLongestPathOnMany) {
  const Structure dense(full_matrix(3));
  const sim::Machine machine{
      .prices = {.indexed_multiply_add = 1, .divide = 10, .square_root = 100}};
  // Three roots and three divisions. The cmods have 2, 1 and 1 products, and one is off the path.
  for (const Choice& factor : by_columns) {
    EXPECT_NEAR(column_bound(dense.on(1, machine), factor).value(), 334, 1e-6);
    EXPECT_NEAR(column_bound(dense.on(3, machine), factor).value(), 333, 1e-6);
  }
  EXPECT_FALSE(column_bound(dense.on(3, machine), {"supernodal"}));
  EXPECT_EQ(column_bound(dense.on(3, {}), {"fan-in"}), 0);
}

TEST(ColumnBound, CountsTheMessagesThatSharingTheWorkForces) {
  const Structure dense(full_matrix(60));
  const sim::Machine free{.prices = {.indexed_multiply_add = 1}};
  sim::Machine dear = free;
  dear.send_overhead = dear.receive_overhead = 100;
  for (const Choice& factor : by_columns) {
    const double bound = column_bound(dense.on(8, dear), factor).value();
    EXPECT_GT(bound, 1.5 * column_bound(dense.on(8, free), factor).value());
    EXPECT_LT(bound, model_of(factor, dense.on(8, dear))(wrap(dense.on(8, dear)).owner, {}));
  }
}

TEST(ColumnBound, IsBelowTheBestOfAllMappingsUnderTheModels) {
  Random random(1);
  double closest = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const int nodes = 2 + trial % 2;
    const Structure structure(tiny_matrix(random, nodes == 2 ? 10 : 6));
    const sim::Machine machine = any_machine(random, nodes);
    const MappingProblem problem = structure.on(nodes, machine);
    const Choice& factor = by_columns[trial % 3];
    const FactorModel model = model_of(factor, problem);
    std::vector<Index> owner(problem.columns());
    double best = HUGE_VAL;
    do best = std::min(best, model(owner, {}));
    while (next_owners(owner, nodes));
    const double bound = column_bound(problem, factor).value();
    ASSERT_LE(bound, best) << "trial " << trial;
    closest = std::max(closest, bound / best);
  }
  EXPECT_GT(closest, 0.9);
}

/// The bound, and the least simulated time over all owners.
std::vector<double> bound_and_best(const SymmetricMatrix& a, const Choice& factor,
                                   sim::Multicomputer& computer) {
  Mapping mapping(a.order());
  AnalysisHooks hooks;
  hooks.reuse_mapping = [&](const auto&, const auto&) { return mapping; };
  double best = HUGE_VAL;
  double so_far = 0;
  do {
    solve_by_cholesky(a, {}, {.ordering = {"natural"}, .factor = factor}, computer, hooks);
    sim::Record record = computer.record();
    const double total = record.phases.at(record.phase_index("factor")).time(computer.nodes());
    best = std::min(best, total - std::exchange(so_far, total));
  } while (next_owners(mapping.owner, computer.nodes()));
  return {column_bound(Structure(a).on(computer.nodes(), computer.machine()), factor).value(),
          best};
}

TEST(ColumnBound, IsBelowTheBestOfAllMappingsInTheSimulator) {
  Random random(2);
  for (const char* name : {"ipsc2", "ipsc1", "fat-tree", "ideal"}) {
    for (int trial = 0; trial < 12; ++trial) {
      const int nodes = 2 + random.below(2);
      const SymmetricMatrix a = tiny_matrix(random, nodes == 2 ? 7 : 5);
      // Slow nodes make it worth sharing so small a matrix.
      const sim::Platform machine = platform(name, {.speed_scale = std::pow(0.1, random.below(4)),
                                                    .speed_spread = trial % 2 == 0 ? 1.0 : 2.0,
                                                    .noise = trial % 4 == 3 ? 0.2 : 0});
      const std::vector<double> found = simulate(
          machine, {.nodes = nodes, .skip_arithmetic = true},
          [&](auto& computer) { return bound_and_best(a, by_columns[trial % 3], computer); });
      EXPECT_LE(found[0], found[1]) << name << ", trial " << trial;
      EXPECT_GT(found[0], 0.15 * found[1]) << name << ", trial " << trial;
    }
  }
}

}  // namespace
}  // namespace sparsecube::test
