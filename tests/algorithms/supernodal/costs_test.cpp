// Supernodes, times and messages, against figures worked out by hand.
#include <gmock/gmock.h>

#include "algorithms/direct/cholesky.hpp"
#include "algorithms/factor/blocks/supernodes.hpp"
#include "algorithms/factor/multifrontal/grid.hpp"
#include "tests/algorithms/supernodal/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

using testing::ElementsAre;

/// What a run spent in one phase.
struct Spent {
  double time, busy, messages, calls;
};

Spent spent_in(const std::string& phase, const SymmetricMatrix& a, const Stages& stages, int nodes,
               const std::string& platform = "ipsc2") {
  const auto figures =
      test::simulate(test::platform(platform), {.nodes = nodes, .skip_arithmetic = true},
                     [&](sim::Multicomputer& computer) {
                       solve_by_cholesky(a, test::varied_vector(a.order()), stages, computer);
                       sim::Record record = computer.record();
                       const int index = record.phase_index(phase);
                       const sim::PhaseAccount& account = record.phases[index];
                       return std::vector{account.time(nodes), account.busy,
                                          double(account.messages), double(account.calls)};
                     });
  return {figures[0], figures[1], figures[2], figures[3]};
}

Stages block_stages(const Choice& factor, const std::string& ordering, const std::string& mapping) {
  return {.ordering = {ordering},
          .mapping = {mapping},
          .factor = factor,
          .forward = {"supernodal"},
          .backward = {"supernodal"}};
}

Layout layout_of(const SymmetricMatrix& a, std::vector<Index> owner) {
  Layout layout;
  layout.nodes = *std::max_element(owner.begin(), owner.end()) + 1;
  layout.parent = elimination_tree(graph_of(a));
  layout.pattern = factor_pattern(graph_of(a), layout.parent);
  layout.mapping.owner = std::move(owner);
  return layout;
}

std::vector<Index> widths_of(const Supernodes& supernodes) {
  std::vector<Index> widths;
  for (const Supernode& supernode : supernodes.all) widths.push_back(supernode.width);
  return widths;
}

/// Columns 0 and 2 have row 4 beneath them, 1 and 3 have rows 4 and 5, and 5 is the root.
SymmetricMatrix two_interleaved_branches() {
  return test::dominant_matrix(6, {{2, 0, 1}, {4, 0, 1}, {3, 1, 1}, {4, 1, 1}, {5, 1, 1}});
}

TEST(Supernodes, AreFoundInAnOrderThatIsNoPostorder) {
  const Supernodes found =
      find_supernodes(layout_of(two_interleaved_branches(), {0, 0, 0, 0, 0, 0}), 0);
  EXPECT_THAT(widths_of(found), ElementsAre(2, 4));
  EXPECT_THAT(found.order, ElementsAre(0, 2, 1, 3, 4, 5));
  EXPECT_EQ(found.rows.indices, (std::vector<Index>{0, 1, 4, 2, 3, 4, 5}));
}

TEST(Supernodes, TakeInZerosThatCostNoMoreThanAllowed) {
  // Columns 0 and 2 would grow from 2 and 1 entries to 5 and 4, which adds 20 + 14 - 5 - 2 = 27
  // operations. The merge saves a 2 x 2 triangle, of 3 entries.
  const Layout layout = layout_of(two_interleaved_branches(), {0, 0, 0, 0, 0, 0});
  EXPECT_THAT(widths_of(find_supernodes(layout, 8.9)), ElementsAre(2, 4));
  EXPECT_THAT(widths_of(find_supernodes(layout, 9)), ElementsAre(6));
}

TEST(Supernodes, KnowTheNodesThatOwnTheirSubtrees) {
  const Supernodes found =
      find_supernodes(layout_of(two_interleaved_branches(), {3, 1, 3, 1, 0, 1}), 100);
  ASSERT_THAT(widths_of(found), ElementsAre(2, 2, 2));
  EXPECT_TRUE(found.local(0) && found.local(1));
  EXPECT_EQ(std::vector(found.group(2).begin(), found.group(2).end()), (std::vector{0, 1, 3}));
}

TEST(Grid, KeepsEachNodesClassesWhenSubcubesJoin) {
  const Permutation cube = identity_permutation(64);
  for (Index size = 1; size < 64; size *= 2) {
    const Grid half{std::span(cube).subspan(size, size)};
    const Grid whole{std::span(cube).first(2 * size)};
    for (Index entry = 0; entry < 64; ++entry) {
      const auto owner = [&](const Grid& grid) {
        return grid.node(grid.row_of(entry % 8), grid.column_of(entry / 8));
      };
      EXPECT_EQ(owner(half), owner(whole) | size);
    }
  }
}

TEST(BlockMethods, ChargeADenseMatrixAtTheDensePrice) {
  constexpr double n = 100;
  const sim::Prices price = test::platform("ipsc2").machine().prices;
  const double factor = price.dense_multiply_add * (n * n * n - n) / 6 +
                        price.divide * n * (n - 1) / 2 + price.square_root * n +
                        price.loop_setup * n * (n + 1) / 2;
  const double solve =
      price.dense_multiply_add * n * (n - 1) / 2 + (price.divide + price.loop_setup) * n;
  const double bookkeeping = 3 * price.loop_setup + 10 * price.index_step;
  const SymmetricMatrix a = test::random_matrix(n, 1, 1);
  for (const char* name : {"supernodal", "multifrontal"}) {
    const Stages stages = block_stages({name}, "natural", "wrap");
    EXPECT_NEAR(spent_in("factor", a, stages, 1).time, factor, bookkeeping) << name;
    EXPECT_NEAR(spent_in("forward", a, stages, 1).time, solve, bookkeeping) << name;
    EXPECT_NEAR(spent_in("backward", a, stages, 1).time, solve, bookkeeping) << name;
  }
}

TEST(BlockMethods, PayForEveryOperationAndForExplicitZeros) {
  const SymmetricMatrix a = test::cube_matrix(8);
  const double least = test::platform("ipsc2").machine().prices.dense_multiply_add *
                       static_cast<double>(factor_operations(layout_of(a, {0}).pattern));
  for (const char* name : {"supernodal", "multifrontal"}) {
    for (const int nodes : {1, 16}) {
      const auto busy = [&](double relax) {
        return spent_in("factor", a, block_stages({name, {{"relax", relax}}}, "natural", "wrap"),
                        nodes)
            .busy;
      };
      EXPECT_GT(busy(0), least) << name;
      EXPECT_GT(busy(1000), 2 * least) << name;
    }
  }
}

TEST(BlockMethods, RedistributeOnlyWhereAStageWorksOnColumns) {
  const SymmetricMatrix a = test::cube_matrix(6);
  EXPECT_EQ(spent_in("redistribute", a, block_stages({"multifrontal"}, "mmd", "wrap"), 4).calls, 0);
  EXPECT_GT(spent_in("redistribute", a, block_stages({"fan-in"}, "mmd", "wrap"), 4).messages, 0);
  // All four nodes send to each other: first the matrix, and then the factor.
  EXPECT_EQ(
      spent_in("redistribute", a, {.mapping = {"wrap"}, .factor = {"multifrontal"}}, 4).messages,
      2 * 4 * 3);
}

TEST(Supernodal, IsSlowerWithoutAnyOneLevelOfParallelism) {
  const SymmetricMatrix a = test::cube_matrix(10);
  const auto time = [&](const Options& options) {
    return spent_in("factor", a, block_stages({"supernodal", options}, "metis", "proportional"), 8)
        .time;
  };
  EXPECT_GT(time({{"across_subtrees", false}}), 1.2 * time({}));
  const double whole = time({{"within_supernodes", false}});
  EXPECT_GT(whole, 1.2 * time({}));
  EXPECT_GT(time({{"within_supernodes", false}, {"across_updates", false}}), 1.2 * whole);
}

TEST(FanBoth, SendsWhatFanInAndFanOutDoAtItsExtremes) {
  const SymmetricMatrix a = test::cube_matrix(7);
  const auto messages = [&](const Choice& factor) {
    return spent_in("factor", a, {.mapping = {"wrap"}, .factor = factor}, 12).messages;
  };
  EXPECT_EQ(messages({"fan-both", {{"grid_rows", 1.0}}}), messages({"fan-in"}));
  EXPECT_EQ(messages({"fan-both", {{"grid_rows", 12.0}}}), messages({"fan-out"}));
}

TEST(FanBoth, KeepsAColumnsMessagesInItsGridRowAndColumn) {
  // On a 4 x 4 grid each column of a dense matrix goes to 3 nodes and has sums from 3, but for a
  // few at either end.
  const Stages stages{.ordering = {"natural"}, .mapping = {"wrap"}, .factor = {"fan-both"}};
  const auto messages = [&](Index order) {
    return spent_in("factor", test::random_matrix(order, 1, 1), stages, 16).messages;
  };
  EXPECT_EQ(messages(96) - messages(64), 32 * 6);
}

}  // namespace
}  // namespace sparsecube
