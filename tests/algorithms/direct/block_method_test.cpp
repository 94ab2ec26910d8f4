// A factorization on dense tiles, from outside the library: this file and one row are all it takes.
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <map>

#include "algorithms/direct/cholesky.hpp"
#include "algorithms/factor/blocks/messages.hpp"
#include "algorithms/factor/blocks/panel_width.hpp"
#include "algorithms/factor/factorization.hpp"
#include "algorithms/solve/supernodal/block_solve.hpp"
#include "tests/algorithms/supernodal/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

/// A tile is the rows of a panel that are the columns of one panel, its class. Any node may own it.
BlockLayout scatter_tiles(const Layout& layout, Index widest) {
  const Supernodes supernodes = find_supernodes(layout, 1);
  std::vector<Index> panel_at;
  Index panels = 0;
  for (const Supernode& supernode : supernodes.all) {
    for (const Index width : cut_evenly(supernode.width, widest))
      panel_at.insert(panel_at.end(), width, panels++);
  }
  BlockLayout blocks(layout, supernodes);
  Random random(widest);
  for (Index s = 0; s < supernodes.count(); ++s) {
    Index skipped = 0;
    for (const Index width : cut_evenly(supernodes.all[s].width, widest)) {
      std::vector<Index> classes;
      for (const Index row : supernodes.rows[s].subspan(skipped)) classes.push_back(panel_at[row]);
      std::vector<Index> owners(panels);
      for (Index& owner : owners) owner = random.below(layout.nodes);
      blocks.add_panel(supernodes, s, skipped, width, classes, owners);
      skipped += width;
    }
  }
  return blocks;
}

/// Finishes a panel's tiles, and returns those below the diagonal: each goes to every node.
std::map<Index, std::vector<double>> share_panel(sim::Node& node, Kernels& kernels,
                                                 LocalBlocks& factor, Index panel,
                                                 sim::Channel channel) {
  const BlockLayout& blocks = factor.layout();
  std::vector<double> diagonal;
  std::map<Index, std::vector<double>> tiles;
  for (Index t = blocks.panels[panel].first_piece; t < blocks.panels[panel].end_piece; ++t) {
    const sim::Tag tag = Topic{Content::piece, t}.on(channel);
    if (blocks.pieces[t].owner == node.id()) {
      if (blocks.owner(panel) != node.id() && diagonal.empty())
        diagonal = node.receive(Topic{Content::diagonal, panel}.on(channel)).payload.reals;
      divide_piece(node, kernels, factor, t, channel, diagonal.data());
      if (blocks.diagonal_rows(t) == 0)
        send_block(node, factor.piece(t), identity_permutation(node.nodes()), tag);
    }
    if (blocks.diagonal_rows(t) == 0) tiles[t] = node.receive(tag).payload.reals;
  }
  return tiles;
}

void factor_tiles(sim::Node& node, LocalBlocks& factor) {
  const BlockLayout& blocks = factor.layout();
  const sim::Channel channel = node.open_channel();
  Kernels kernels(node, factor);
  for (Index panel = 0; panel < length(blocks.panels); ++panel) {
    auto tiles = share_panel(node, kernels, factor, panel, channel);
    const auto source = [&](Index t) {
      return packed_block(tiles[t].data(), blocks.rows[t], blocks.columns_of(panel));
    };
    for (const auto& b : tiles) {
      const Panel& later = blocks.panels[blocks.pieces[b.first].row_class];
      for (Index target = later.first_piece; target < later.end_piece; ++target) {
        for (const auto& a : tiles) {
          if (blocks.pieces[target].owner == node.id() &&
              blocks.pieces[target].row_class == blocks.pieces[a.first].row_class)
            kernels.update(factor.piece(target), source(a.first), source(b.first));
        }
      }
    }
  }
}

FactorPrograms prepare_tiles(const Layout& layout, const sim::Machine& /*machine*/,
                             const Options& options) {
  const auto width = static_cast<Index>(options.integer("width"));
  return {.blocks = std::make_shared<const BlockLayout>(scatter_tiles(layout, width)),
          .factor_blocks = factor_tiles};
}

TEST(NewBlockMethod, GoesWithEverySolverAndNumberOfNodes) {
  const sim::Platform platform = test::platform("ipsc2");
  EXPECT_TRUE(rc::check([&] {
    const SymmetricMatrix a =
        test::random_matrix(*rc::gen::element(1, 6, 40), *rc::gen::element(0.04, 0.15, 1.0),
                            *rc::gen::inRange(0, 1000));
    const Stages stages{.factor = {"tiles", {{"width", *rc::gen::element(1.0, 3.0, 50.0)}}},
                        .forward = {*rc::gen::element("fifs", "supernodal", "renamed")},
                        .backward = {*rc::gen::element("bfbs", "supernodal")}};
    const int nodes = *rc::gen::element(1, 2, 3, 8);
    const auto errors = test::simulate(platform, {.nodes = nodes}, [&](auto& computer) {
      factorizations().add({.name = "tiles", .prepare = prepare_tiles});
      forward_solvers().add({.name = "renamed", .prepare = prepare_supernodal_forward});
      const std::vector<double> b = test::varied_vector(a.order());
      const CholeskyOutcome solved = solve_by_cholesky(a, b, stages, computer);
      return std::vector{backward_error(a, solved.solution, b),
                         compare_with_cholmod(solved.permuted, solved.factor()).difference};
    });
    RC_ASSERT(errors[0] < 1e-12 && errors[1] < 1e-12);
  }));
}

}  // namespace
}  // namespace sparsecube
