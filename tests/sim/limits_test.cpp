// Held links, finite buffers and the cost of operands.
#include <fmt/format.h>

#include "sim/random.hpp"
#include "tests/sim/programs.hpp"

namespace sparsecube::sim {
namespace {

std::string property(const char* name, const std::string& value) {
  return fmt::format(R"(<prop id="{}" value="{}"/>)", name, value);
}

TEST(HeldLinks, CostNothingWithoutContention) {
  EXPECT_THAT(
      exchange(round_cube(property("holds_links", "1")), {{0, 3}, {3, 0}, {2, 7}}, 8000)[elapsed],
      microseconds(500 + 20 + 8000 + 100));
}

TEST(HeldLinks, StayWithAMessageThatWaitsForItsNextLink) {
  // 3-7 is taken, so 1-3-7 waits while it holds 1-3. That keeps back 0-1-3, which never meets 3-7.
  const test::Outcome outcome =
      try_program(round_cube(property("holds_links", "1")), 8, [](Node& node, Tag tag) {
        node.charge({.indexed_multiply_adds = node.id() == 3 ? 0 : 2 - node.id() % 2});
        if (node.id() == 3 || node.id() == 1) node.send(7, tag, of_bytes(8000));
        if (node.id() == 0) node.send(3, tag, of_bytes(8000));
        for (int k = node.id() == 7 ? 2 : node.id() == 3; k > 0; --k) node.receive(tag);
      });
  EXPECT_THAT(outcome.figures.at(elapsed), microseconds(500 + 8010 + 8020 + 8020 + 100));
}

/// Node 0 sends two messages of 80 bytes and then works. Node 1 works first and then receives.
double time_with_buffer(const std::string& bytes) {
  const auto program = [](Node& node, Tag tag) {
    for (int k = 0; k < 2 && node.id() == 0; ++k) node.send(1, tag, of_bytes(80));
    node.charge({.indexed_multiply_adds = 5000});
    for (int k = 0; k < 2 && node.id() == 1; ++k) node.receive(tag);
  };
  return try_program(round_cube(property("buffer_bytes", bytes)), 2, program).figures.at(elapsed);
}

TEST(FiniteBuffers, HoldASenderUntilTheReceiverTakesAMessage) {
  EXPECT_THAT(time_with_buffer("160"), microseconds(400 + 5000));
  EXPECT_THAT(time_with_buffer("159"), microseconds(5000 + 200 + 5000));
  EXPECT_THAT(time_with_buffer("1"), microseconds(5000 + 200 + 5000));
}

/// Every node sends to all others, and then takes its messages in the opposite order.
void flood(Node& node, Tag tag, int seed) {
  constexpr Index rounds = 3;
  Random random(seed, node.id());
  for (Index round = 0; round < rounds; ++round) {
    for (int to = 0; to < node.nodes(); ++to) {
      node.charge({.indexed_multiply_adds = random.below(2000)});
      node.send(to, {tag.channel, round}, of_bytes(8 * random.below(200)));
    }
  }
  for (Index round = rounds - 1; round >= 0; --round) {
    for (int from = 0; from < node.nodes(); ++from) {
      while (node.id() % 2 == 0 && !node.has_message({tag.channel, round})) {
        node.charge({.indexed_multiply_adds = 100});
      }
      node.receive({tag.channel, round});
    }
  }
}

TEST(HeldLinksAndFiniteBuffers, NeverDeadlockAndLeaveNoTimeUnaccounted) {
  const std::vector<std::string> shapes{
      R"(topology="TORUS" topo_parameters="2,2,2,2" sharing_policy="SHARED")",
      R"(topology="TORUS" topo_parameters="16")",
      R"(topology="TORUS" topo_parameters="4,4" limiter_link="1MBps")",
      R"(topology="FAT_TREE" topo_parameters="2;4,4;1,2;1,1")", R"(bb_bw="2MBps" core="2")"};
  Random random(5);
  for (int trial = 0; trial < 30; ++trial) {
    const std::string text = fmt::format(
        R"(<cluster id="c" prefix="n" suffix="" radical="0-15" speed="1Mf" bw="1MBps" lat="{}us" {}>
           {}{}{}</cluster>)",
        random.below(2), shapes[trial % shapes.size()], property("holds_links", "1"),
        property("buffer_bytes", std::to_string(1 + random.below(3000))),
        property("packet_bytes", trial % 3 == 0 ? "512" : "0"));
    const int nodes = 2 + random.below(15);
    const test::Outcome outcome = try_program(
        {text, "limits.xml"}, nodes, [&](Node& node, Tag tag) { flood(node, tag, trial); });
    ASSERT_EQ(outcome.error, "") << text;
    const std::vector<double>& figures = outcome.figures;
    EXPECT_EQ(figures[messages], 3 * nodes * (nodes - 1));
    EXPECT_NEAR(figures[busy] + figures[overhead] + figures[idle], nodes * figures[elapsed], 1e-9);
  }
}

TEST(Operands, CostALoadUnlessReusedAndAMissInTheShareThatOutgrowsTheCache) {
  const Platform cached =
      round_cube(property("dense_load", "3us") + property("cache_bytes", "8000") +
                 property("cache_miss", "8us"));
  const auto time = [&](Count reals, const Work& work) {
    const auto program = [&](Node& node, Tag) {
      const Reservation data = node.hold({.reals = reals});
      node.charge(work);
    };
    return try_program(cached, 1, program).figures.at(elapsed);
  };
  const Work block{.dense_multiply_adds = 100, .dense_reuses = 90};
  EXPECT_THAT(time(1000, {.dense_multiply_adds = 100}), microseconds(200 + 300));
  EXPECT_THAT(time(1000, block), microseconds(200 + 30));
  EXPECT_THAT(time(4000, block), microseconds(200 + 30 + 10 * 6));
  EXPECT_THAT(time(4000, {.indexed_multiply_adds = 100}), microseconds(100 + 100 * 6));
}

}  // namespace
}  // namespace sparsecube::sim
