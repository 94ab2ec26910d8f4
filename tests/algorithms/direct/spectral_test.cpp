#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <bit>
#include <cmath>
#include <numbers>

#include "algorithms/ordering/serial.hpp"
#include "algorithms/ordering/spectral/cover.hpp"
#include "algorithms/ordering/spectral/fiedler.hpp"
#include "algorithms/sparse/elimination.hpp"
#include "tests/algorithms/supernodal/examples.hpp"

namespace sparsecube {
namespace {

/// Vertex v is in row v / width and column v % width.
Graph rectangle(Index height, Index width) {
  std::vector<Entry> entries;
  for (Index v = 0; v < height * width; ++v) {
    if (v % width + 1 < width) entries.push_back({v + 1, v, 1});
    if (v / width + 1 < height) entries.push_back({v + width, v, 1});
  }
  return graph_of(test::dominant_matrix(height * width, entries));
}

TEST(Spectral, TheFiedlerVectorOfARectangleIsHalfACosineAlongIt) {
  constexpr Index height = 7;
  constexpr Index width = 30;
  const std::vector<double> found = fiedler_vector(rectangle(height, width));
  const double size = std::copysign(std::sqrt(2.0 / (height * width)), found[0]);
  for (Index v = 0; v < height * width; ++v)
    EXPECT_NEAR(found[v], size * std::cos(std::numbers::pi * (v % width + 0.5) / width), 1e-3);
}

TEST(Spectral, CutsARectangleAcrossItsMiddle) {
  const Permutation order = spectral_nested_dissection(rectangle(7, 30));
  for (const Index v : std::span(order).last(7)) EXPECT_THAT(v % 30, testing::AnyOf(14, 15));
}

TEST(Spectral, NoCoverOfACutIsSmaller) {
  EXPECT_TRUE(rc::check([] {
    constexpr Index order = 11;
    const Graph graph = graph_of(
        test::random_matrix(order, *rc::gen::element(0.1, 0.3, 0.6), *rc::gen::inRange(0, 1000)));
    const auto left = *rc::gen::container<std::vector<bool>>(order, rc::gen::arbitrary<bool>());
    const auto covers = [&](unsigned set) {
      for (Index v = 0; v < order; ++v) {
        for (const Index w : graph[v]) {
          if (left[v] != left[w] && (set & (1U << v | 1U << w)) == 0) return false;
        }
      }
      return true;
    };
    const std::vector<bool> cover = least_cover_of_cut(graph, left);
    unsigned found = 0;
    for (Index v = 0; v < order; ++v) found |= cover[v] ? 1U << v : 0;
    RC_ASSERT(covers(found));
    for (unsigned set = 0; set < 1U << order; ++set)
      RC_ASSERT(std::popcount(set) >= std::popcount(found) || !covers(set));
  }));
}

TEST(Spectral, OrdersAnyGraph) {
  std::vector<Entry> star;
  for (Index v = 1; v < 200; ++v) star.push_back({v, 0, 1});
  std::vector<Graph> graphs{{}, rectangle(1, 3000), graph_of(test::dominant_matrix(200, star))};
  for (const double density : {0.0, 0.01, 0.03, 0.3, 1.0})
    graphs.push_back(graph_of(test::random_matrix(150, density, 1)));
  for (const Graph& graph : graphs) {
    Permutation order = spectral_nested_dissection(graph);
    std::sort(order.begin(), order.end());
    EXPECT_EQ(order, identity_permutation(graph.count()));
  }
}

}  // namespace
}  // namespace sparsecube
