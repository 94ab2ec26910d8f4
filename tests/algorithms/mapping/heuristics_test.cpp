#include "algorithms/mapping/heuristics.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "algorithms/mapping/models/fan_in_model.hpp"
#include "tests/algorithms/mapping/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube::test {
namespace {

using testing::AllOf;
using testing::Each;
using testing::ElementsAre;
using testing::Ge;
using testing::Lt;
using testing::SizeIs;

const sim::Machine& ipsc2() {
  static const sim::Machine machine = platform("ipsc2").machine();
  return machine;
}

/// A matrix whose graph is its own elimination tree.
Structure tree(const std::vector<Index>& parent) {
  Edges edges;
  for (Index j = 0; j < length(parent); ++j) {
    if (parent[j] != no_parent) edges.emplace_back(j, parent[j]);
  }
  return Structure(matrix_with(length(parent), edges));
}

/// Paths of those lengths, one after the other, under one root.
Structure paths(const std::vector<Index>& lengths) {
  Index root = 0;
  for (const Index columns : lengths) root += columns;
  std::vector<Index> parent;
  for (const Index columns : lengths) {
    for (Index k = 1; k < columns; ++k) parent.push_back(length(parent) + 1);
    parent.push_back(root);
  }
  parent.push_back(no_parent);
  return tree(parent);
}

std::set<Index> nodes_of(const Mapping& mapping, Index first, Index columns) {
  return {mapping.owner.begin() + first, mapping.owner.begin() + first + columns};
}

TEST(RingWrap, PutsConsecutiveColumnsOnNeighbours) {
  EXPECT_THAT(ring_wrap(paths({8}).on(8, ipsc2())).owner, ElementsAre(0, 1, 3, 2, 6, 7, 5, 4, 0));
}

TEST(SubtreeSubcube, GivesEachHalfOfABinaryTreeHalfOfTheCube) {
  const Structure binary = tree({2, 2, 6, 5, 5, 6, no_parent});
  const Mapping owner = subtree_subcube(binary.on(4, ipsc2()), 0.7);
  EXPECT_THAT(nodes_of(owner, 0, 3), SizeIs(2));
  EXPECT_THAT(nodes_of(owner, 3, 3), SizeIs(2));
  EXPECT_EQ(owner[0] ^ owner[1], 1);
  EXPECT_EQ(owner[0] / 2 + owner[3] / 2, 1);
}

TEST(SubtreeSubcube, GivesALoneLeafHalfTheCubeOnlyWithoutBalance) {
  const Structure lopsided = paths({40, 1});
  EXPECT_THAT(nodes_of(subtree_subcube(lopsided.on(4, ipsc2()), 0.7), 0, 40), SizeIs(4));
  EXPECT_THAT(nodes_of(subtree_subcube(lopsided.on(4, ipsc2()), 0), 0, 40), SizeIs(2));
}

TEST(Proportional, DividesTheNodesAsTheWorkIsDivided) {
  const Mapping owner = proportional(paths({30, 10, 20}).on(6, ipsc2()));
  EXPECT_THAT(nodes_of(owner, 0, 30), ElementsAre(0, 1, 2));
  EXPECT_THAT(nodes_of(owner, 30, 10), ElementsAre(3));
  EXPECT_THAT(nodes_of(owner, 40, 20), ElementsAre(4, 5));
}

TEST(Proportional, PacksALightSubtreeOnTheLeastLoadedNode) {
  const Mapping owner = proportional(paths({30, 22, 5}).on(2, ipsc2()));
  EXPECT_EQ(nodes_of(owner, 52, 5), nodes_of(owner, 30, 22));
}

TEST(ListSchedule, KeepsIndependentPathsApartAndPutsTheLongestFirst) {
  const Mapping mapping = list_schedule(paths({20, 21}).on(2, ipsc2()), 0.1);
  EXPECT_THAT(nodes_of(mapping, 0, 20), ElementsAre(1));
  EXPECT_THAT(nodes_of(mapping, 20, 21), ElementsAre(0));
  EXPECT_LT(mapping.priority[20], mapping.priority[0]);
  EXPECT_LT(mapping.priority[0], mapping.priority[1]);
}

TEST(ListSchedule, SendsLessWhereMessagesCostMore) {
  const Structure grid(ordered_grid(20));
  const auto contributions = [&](double latency_scale) {
    const sim::Machine machine = platform("ipsc2", {.latency_scale = latency_scale}).machine();
    const MappingProblem problem = grid.on(8, machine);
    const FanInModel model(problem, list_schedule(problem, 0.1).owner);
    Index count = 0;
    for (Index j = 0; j < problem.columns(); ++j) count += length(model.contributions_to(j));
    return count;
  };
  EXPECT_LT(contributions(100), contributions(0.01));
}

TEST(FanInModel, GivesTheSameTimeAfterMovesAsWhenBuiltAnew) {
  const Structure grid(ordered_grid(10));
  const MappingProblem problem = grid.on(6, ipsc2());
  FanInModel model(problem, wrap(problem).owner);
  Random random(1);
  for (int k = 0; k < 500; ++k) model.move(random.below(100), random.below(6));
  EXPECT_NEAR(model.time(), FanInModel(problem, model.owner()).time(), 1e-12);
}

TEST(LocalSearch, GainsWithMoreEvaluationsAndRepeatsItself) {
  const Structure grid(ordered_grid(20));
  const MappingProblem problem = grid.on(8, ipsc2());
  const auto time = [&](Count evaluations) {
    return FanInModel(problem, local_search(problem, evaluations).owner).time();
  };
  EXPECT_EQ(local_search(problem, 1).owner, geist_ng(problem, 0.8).owner);
  EXPECT_LE(time(7), time(1));
  EXPECT_LT(time(2000), 0.97 * time(7));
  EXPECT_EQ(local_search(problem, 300).owner, local_search(problem, 300).owner);
}

void expect_valid_mappings(const Structure& structure, int nodes, Count evaluations,
                           const sim::Machine& machine = ipsc2()) {
  for (const MappingAlgorithm& row : mappings()) {
    if (row.objection) continue;
    SCOPED_TRACE(row.name);
    const Options options{{"evaluations", static_cast<double>(evaluations)}};
    const Mapping mapping =
        row.map(structure.on(nodes, machine), options.with_defaults(row.options));
    ASSERT_EQ(mapping.owner.size(), structure.parent.size());
    ASSERT_THAT(nodes_of(mapping, 0, length(mapping.owner)), Each(AllOf(Ge(0), Lt(nodes))));
  }
}

TEST(EveryMapping, PlacesEveryColumnOfAnyMatrixOnAnyNumberOfNodes) {
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    expect_valid_mappings(Structure(random_matrix(random)), 1 + random.below(70), 1 + trial % 40);
  }
}

TEST(EveryMapping, PlacesEveryColumnHoweverUnequalTheNodesAre) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const int nodes = 1 + random.below(70);
    const double spread = std::pow(10, random.uniform(0, trial % 2 == 0 ? 1 : 12));
    expect_valid_mappings(Structure(random_matrix(random)), nodes, 1 + trial % 40,
                          platform("ipsc2", {.speed_spread = spread}).machine_for(nodes, trial));
  }
}

TEST(EveryMapping, TakesALongPathAndAWideStar) {
  expect_valid_mappings(paths({100'000}), 16, 20);
  expect_valid_mappings(paths(std::vector<Index>(100'000, 1)), 16, 20);
}

}  // namespace
}  // namespace sparsecube::test
