#include <cmath>
#include <numeric>

#include "tests/sim/programs.hpp"

namespace sparsecube::sim {
namespace {

/// The seconds that each of a node's stretches of 1,000 multiply-adds took, node after node.
std::vector<double> stretch_times(const Platform& platform, int nodes, Count seed, int stretches) {
  const RunOptions options{.nodes = nodes, .trace = true, .seed = seed};
  return test::simulate(platform, options, [&](Multicomputer& computer) {
    computer.run([&](Node& node) {
      for (Index k = 0; k < stretches; ++k) {
        node.label(k);
        node.charge({.indexed_multiply_adds = 1000});
        node.send(node.id(), {}, {});
        node.receive({});
      }
      return Payload{};
    });
    std::vector<double> times;
    for (const auto& lane : computer.record().trace.segments) {
      for (const Segment& segment : lane) {
        if (segment.state == State::busy) times.push_back(segment.end - segment.start);
      }
    }
    return times;
  });
}

TEST(Prices, ComeFromTheHostOrItsZoneAndFollowItsSpeed) {
  EXPECT_THAT(stretch_times(example("office"), 4, 0, 1),
              testing::ElementsAre(microseconds(1000), microseconds(1000), microseconds(2000),
                                   microseconds(5000)));
  const Machine clusters = example("two-clusters").machine();
  EXPECT_DOUBLE_EQ(clusters.prices_of(7).indexed_multiply_add, 2 / 2e9);
  EXPECT_DOUBLE_EQ(clusters.prices_of(8).divide, 1 / 500e6);
  EXPECT_EQ(clusters.speed(7), 1);
  EXPECT_DOUBLE_EQ(clusters.speed(8), 0.25);
}

TEST(SpeedSpread, MakesTheSpeedsOfARunFallGeometricallyInAnOrderFromTheSeed) {
  const Platform spread = test::platform("ipsc2", {.speed_spread = 16});
  const double usual = 1e9 * spread.machine().prices.indexed_multiply_add;
  const std::vector<double> times = stretch_times(spread, 5, 0, 1);
  EXPECT_THAT(times, testing::UnorderedElementsAre(microseconds(usual), microseconds(2 * usual),
                                                   microseconds(4 * usual), microseconds(8 * usual),
                                                   microseconds(16 * usual)));
  EXPECT_EQ(stretch_times(spread, 5, 0, 1), times);
  EXPECT_NE(stretch_times(spread, 5, 1, 1), times);
  EXPECT_THAT(stretch_times(spread, 1, 0, 1), testing::ElementsAre(microseconds(usual)));
}

TEST(SpeedSpread, ComesOnTopOfTheHostsOwnSpeeds) {
  const Machine own = example("office").machine();
  const Machine spread = example("office", {.speed_spread = 8}).machine_for(4, 0);
  std::vector<double> slowness(4);
  for (int node = 0; node < 4; ++node) slowness[node] = own.speed(node) / spread.speed(node);
  std::sort(slowness.begin(), slowness.end());
  EXPECT_THAT(slowness, testing::Pointwise(testing::DoubleNear(1e-12), {1.0, 2.0, 4.0, 8.0}));
}

TEST(Noise, IsLogNormalWithMeanOneAndTheGivenDeviation) {
  const Platform noisy = test::platform("ipsc2", {.noise = 0.5});
  std::vector<double> paces = stretch_times(noisy, 4, 0, 2500);
  ASSERT_EQ(paces.size(), 10'000U);
  for (double& pace : paces) pace /= 1000 * noisy.machine().prices.indexed_multiply_add;
  EXPECT_NE(paces[0], paces[2500]);
  const double mean = std::accumulate(paces.begin(), paces.end(), 0.0) / 10'000;
  const double square = std::inner_product(paces.begin(), paces.end(), paces.begin(), 0.0) / 10'000;
  EXPECT_NEAR(mean, 1, 0.02);
  EXPECT_NEAR(std::sqrt(square - mean * mean), 0.5, 0.02);
  std::sort(paces.begin(), paces.end());
  EXPECT_NEAR(paces[5000], 1 / std::sqrt(1.25), 0.02);
  EXPECT_GE(paces[0], noisy.machine().least_pace() - 1e-9);
}

TEST(Noise, IsDrawnFromTheSeed) {
  const Platform noisy = example("fat-tree", {.noise = 0.1});
  EXPECT_EQ(stretch_times(noisy, 2, 7, 3), stretch_times(noisy, 2, 7, 3));
  EXPECT_NE(stretch_times(noisy, 2, 7, 3), stretch_times(noisy, 2, 8, 3));
}

}  // namespace
}  // namespace sparsecube::sim
