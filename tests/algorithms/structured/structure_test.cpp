#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "algorithms/optimize/structured/angular_layout.hpp"
#include "algorithms/optimize/structured/block_tree.hpp"
#include "algorithms/optimize/structured/find_blocks.hpp"
#include "tests/algorithms/structured/programs.hpp"
#include "tests/support/paths.hpp"

namespace sparsecube::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// The rows in each block, with the linking ones last.
std::vector<Index> block_sizes(const BlockTree& tree) {
  std::vector<Index> sizes(tree.parent.size());
  for (const Index block : tree.block_of_row) ++sizes[block];
  return sizes;
}

std::vector<Index> equal_blocks(Index count, Index rows, Index linking) {
  std::vector<Index> sizes(count, rows);
  sizes.push_back(linking);
  return sizes;
}

std::string objection(const std::string& system, const Program& program) {
  return systems().at(system).objection(program, {}, {}, 4);
}

TEST(Multicommodity, HasTheSizesOfLustigAndLisTables) {
  const Program assad = multicommodity(18, 85, 204, 204);
  EXPECT_EQ(assad.rows(), 1734);
  EXPECT_EQ(assad.columns(), 3672);
  const Program farvolden = multicommodity(10, 190, 491, 127);
  EXPECT_EQ(farvolden.columns(), 4910);
  EXPECT_EQ(block_sizes(farvolden.blocks), equal_blocks(10, 190, 127));
  EXPECT_EQ(column_across_blocks(farvolden.matrix, farvolden.blocks), -1);
}

TEST(Alm, HasTheSizesOfSmelyanskiysTable2) {
  const Program alm8b = alm(3, 33, 50);
  EXPECT_EQ(alm8b.rows(), 57274);
  EXPECT_EQ(alm8b.columns(), 168451);
  EXPECT_EQ(alm8b.blocks.parent.size(), 1 + 33 + 33 * 33);
}

TEST(Generators, RefuseOptionsThatClashOrAskTooMuch) {
  EXPECT_THAT([] { multicommodity(2, 10, 9, 0); }, ThrowsMessage<InputError>(HasSubstr("raise")));
  EXPECT_THAT([] { multicommodity(2, 10, 12, 13); },
              ThrowsMessage<InputError>(HasSubstr("bundled_arcs")));
  EXPECT_THAT([] { multicommodity(1e9, 1e9, 1e9, 0); },
              ThrowsMessage<InputError>(HasSubstr("limit")));
  EXPECT_THAT([] { alm(30, 1e6, 5); }, ThrowsMessage<InputError>(HasSubstr("limit")));
}

TEST(FindBlocks, RecoversTheCommoditiesFromShuffledRows) {
  Program program = multicommodity(5, 30, 90, 40);
  Permutation place = identity_permutation(program.rows());
  Random(7).shuffle(place);
  Program shuffled = program;
  std::vector<Entry> entries;
  for (Index j = 0; j < program.columns(); ++j) {
    for (const Index i : program.matrix.rows_of(j)) entries.push_back({place[i], j, 1});
  }
  shuffled.matrix = assemble(program.rows(), program.columns(), entries);
  for (Index i = 0; i < program.rows(); ++i) {
    shuffled.row_lower[place[i]] = program.row_lower[i];
    shuffled.row_upper[place[i]] = program.row_upper[i];
  }
  const BlockTree found = find_blocks(shuffled).value();
  EXPECT_EQ(block_sizes(found), equal_blocks(5, 30, 40));
  EXPECT_EQ(column_across_blocks(shuffled.matrix, found), -1);
}

TEST(FindBlocks, FindsUnequalBlocksUnderEquationsInTheMiddle) {
  const std::vector<Index> block_of_row{0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 3, 3, 2, 2, 2, 2, 2, 2, 2, 2};
  std::vector<Entry> entries;
  for (Index j = 0; j < 30; ++j) {
    for (Index i = 0; i < length(block_of_row); ++i) {
      if (block_of_row[i] == j % 3 || block_of_row[i] == 3) entries.push_back({i, j, 1});
    }
  }
  Program program{.matrix = assemble(length(block_of_row), 30, entries)};
  program.row_lower = program.row_upper = std::vector<double>(program.rows());
  EXPECT_EQ(find_blocks(program).value().block_of_row, block_of_row);
}

TEST(FindBlocks, AgreesWithThePapersTable3) {
  REQUIRE_DATA();
  const Program pds = load_problem({"kennington/pds-02"}, {}, 0).program.value();
  EXPECT_EQ(block_sizes(find_blocks(pds).value()), equal_blocks(11, 252, 181));
}

TEST(BlockSystems, SayWhyTheyRefuseAProgram) {
  const Program unstructured =
      generated("random-lp", {{"rows", 60.0}, {"columns", 120.0}, {"density", 0.1}});
  EXPECT_THAT(objection("block-angular", unstructured), HasSubstr("no block structure"));
  EXPECT_THAT(objection("nested", unstructured), HasSubstr("no block structure"));

  Program tree = alm(3, 2, 2);
  EXPECT_EQ(objection("nested", tree), "");
  EXPECT_THAT(objection("block-angular", tree), HasSubstr("linear programs only"));
  tree.quadratic = {};
  EXPECT_THAT(objection("block-angular", tree), HasSubstr("column 1 has entries in two blocks"));
}

TEST(BlocksOfColumns, KeepAnEventsHoldingsWithItThoughItsChildrenUseThem) {
  const Program program = alm(3, 2, 1);
  const std::vector<Index> blocks = blocks_of_columns(program, program.blocks);
  for (Index j = 0; j < program.columns() - 1; ++j) EXPECT_EQ(blocks[j], 6 - j / 3) << j;
  EXPECT_EQ(blocks.back(), 6);
}

TEST(PlaceBlocks, GivesTheHeaviestBlockToTheLightestNode) {
  std::vector<int> nodes;
  for (const sim::Group group : place_blocks(std::vector{4, 4, 4, 4, -1}, {20, 90, 40, 30, 0}, 2)) {
    nodes.push_back(group.first);
  }
  EXPECT_THAT(nodes, ElementsAre(1, 0, 1, 1, 0));
}

RC_GTEST_PROP(PlaceBlocks, NestsTheGroupsAndLeavesNoLeafShared, (std::uint16_t seed)) {
  const std::vector<Index> parent = random_blocks(seed, false).blocks.parent;
  const int nodes = *rc::gen::inRange(1, 12);
  const auto groups = place_blocks(parent, std::vector<double>(parent.size(), 1), nodes);
  const std::set<Index> inner(parent.begin(), parent.end());
  for (Index block = 0; block + 1 < length(parent); ++block) {
    const sim::Group own = groups[block];
    const sim::Group above = groups[parent[block]];
    RC_ASSERT(own.first >= above.first);
    RC_ASSERT(own.first + own.size <= above.first + above.size);
    RC_ASSERT(own.size == 1 || inner.contains(block));
  }
}

}  // namespace
}  // namespace sparsecube::test
