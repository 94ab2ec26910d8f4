#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <bit>

#include "algorithms/network/benchmarks.hpp"
#include "sim/collectives.hpp"
#include "sim/errors.hpp"
#include "tests/sim/programs.hpp"

namespace sparsecube::sim {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Messages, TakeOverheadsHopsAndBytesOverBandwidth) {
  EXPECT_TRUE(rc::check([] {
    const int from = *rc::gen::inRange(0, 16);
    const int to = from ^ *rc::gen::resize(100, rc::gen::inRange(1, 16));
    const int bytes = 8 * *rc::gen::resize(100, rc::gen::inRange(1, 30));
    const int distance = std::popcount(static_cast<unsigned>(from ^ to));
    const double expected = 200 + (bytes > 100 ? 300 : 0) + 10 * distance + bytes + 100;
    const std::vector<double> figures = exchange(round_cube(), {{from, to}}, bytes);
    RC_ASSERT(std::abs(figures[elapsed] - expected * 1e-6) < 1e-8);
    RC_ASSERT(figures[hops] == distance);
  }));
}

TEST(Messages, ShareALinkThatBothRoutesCross) {
  // The lowest bit is corrected first, so 0-1-3 and 1-3-7 meet on the link from 1 to 3.
  EXPECT_THAT(exchange(round_cube(), {{0, 3}, {1, 7}}, 8000)[elapsed],
              microseconds(500 + 20 + 2 * 8000 + 100));
  // 0-1-3 and 2-3-7 meet at a node but on no link, and a link carries both directions at once.
  EXPECT_THAT(exchange(round_cube(), {{0, 3}, {2, 7}}, 8000)[elapsed],
              microseconds(500 + 20 + 8000 + 100));
  EXPECT_THAT(exchange(round_cube(), {{0, 1}, {1, 0}}, 8000)[elapsed],
              microseconds(500 + 10 + 8000 + 100));
}

TEST(Messages, AreRoutedThroughNodesThatTakeNoPart) {
  const std::vector<double> figures = exchange(round_cube(), {{2, 1}}, 8, /*nodes=*/3);
  EXPECT_THAT(figures[elapsed], microseconds(200 + 20 + 8 + 100));
  EXPECT_NEAR(figures[busy] + figures[overhead] + figures[idle], 3 * figures[elapsed], 1e-12);
}

TEST(Messages, InPacketsCostTheNodesInBetween) {
  const Platform packets = round_cube(
      R"(<prop id="packet_bytes" value="1000"/><prop id="forward_overhead" value="50us"/>)");
  const std::vector<double> figures = exchange(packets, {{0, 3}}, 8);
  EXPECT_THAT(figures[elapsed], microseconds(200 + 1010 + 50 + 1010 + 100));
  EXPECT_THAT(figures[overhead], microseconds(200 + 50 + 100));
}

TEST(Messages, ToOneselfAreFree) {
  const std::vector<double> figures = exchange(round_cube(), {{5, 5}}, 800);
  EXPECT_EQ(figures[elapsed], 0);
  EXPECT_EQ(figures[messages], 0);
}

TEST(Receiving, AnyMessageGivesTheFirstToArriveNotTheFirstSent) {
  const test::Outcome outcome = try_program(round_cube(), 4, [](Node& node, Tag tag) {
    if (node.id() == 1) node.send(0, tag, of_bytes(80000));
    if (node.id() == 2) {
      node.charge({.indexed_multiply_adds = 1000});
      node.send(0, tag, of_bytes(8));
    }
    if (node.id() != 0) return;
    if (node.has_message(tag)) throw RunError("a message came before it was sent");
    if (node.receive_any(tag.channel).source != 2) throw RunError("the long message came first");
    node.receive_any(tag.channel);
  });
  EXPECT_EQ(outcome.error, "");
}

TEST(Receiving, TakesTheFirstArrivalOnSeveralChannelsAndLeavesTheRest) {
  for (const Count delay : {0, 5000}) {
    const test::Outcome outcome = try_program(round_cube(), 2, [&](Node& node, Tag other) {
      const std::vector wanted{node.open_channel(), node.open_channel()};
      if (node.id() == 1) {
        for (const Tag tag : {other, Tag{wanted[1], 7}, Tag{wanted[0], 3}}) node.send(0, tag, {});
        return;
      }
      node.charge({.indexed_multiply_adds = delay});
      if (node.has_message(wanted) != (delay > 0)) throw RunError("the poll was wrong");
      for (const Index index : {7, 3}) {
        if (node.receive_any(wanted).tag.index != index) throw RunError("out of turn");
      }
      if (node.has_message(wanted)) throw RunError("the poll saw another channel");
      node.receive(other);
    });
    EXPECT_EQ(outcome.error, "");
  }
}

TEST(Receiving, PaysItsEarlyShareWhileItWaits) {
  const Platform early = round_cube(R"(<prop id="receive_early_share" value="0.75"/>)");
  const std::vector<double> figures = exchange(early, {{0, 1}}, 8);
  EXPECT_THAT(figures[elapsed], microseconds(200 + 10 + 8 + 25));
  EXPECT_THAT(figures[overhead], microseconds(200 + 100));
}

TEST(Accounts, SplitEachNodesTime) {
  const test::Outcome outcome = try_program(round_cube(), 2, [](Node& node, Tag tag) {
    const auto memory = node.hold({.integers = 10, .reals = 100});
    if (node.id() == 1) node.receive(tag);
    node.charge({.indexed_multiply_adds = 1000});
    if (node.id() == 0) node.send(1, tag, of_bytes(80));
  });
  ASSERT_EQ(outcome.error, "");
  EXPECT_THAT(outcome.figures, ElementsAre(microseconds(2390), 1, 1, microseconds(2000),
                                           microseconds(300), microseconds(2480), 840 + 80));
}

TEST(Failures, SayWhichNodeWaitedForWhat) {
  const auto stuck = [](Node& node, Tag tag) {
    if (node.id() == 2) node.receive_from(1, {tag.channel, 77});
  };
  EXPECT_THAT(try_program(round_cube(), 4, stuck).error,
              AllOf(HasSubstr("deadlock: node 2 waits for"), HasSubstr("77"), HasSubstr("node 1")));
  const auto forgetful = [](Node& node, Tag tag) {
    if (node.id() == 0) node.send(3, tag, {});
  };
  EXPECT_THAT(try_program(round_cube(), 4, forgetful).error, HasSubstr("node 3 never received"));
}

TEST(Failures, LeaveATraceInWhichAllNodesWaitToTheEnd) {
  const auto figures =
      test::simulate(round_cube(), {.nodes = 3, .trace = true}, [](Multicomputer& computer) {
        try {
          computer.run([](Node& node) {
            if (node.id() == 0) node.send(1, {.index = 1}, of_bytes(80));
            return node.receive({.index = 2}).payload;
          });
        } catch (const RunError&) {
          const Trace& trace = computer.record().trace;
          std::vector<double> times{trace.messages.at(0).arrived, trace.messages.at(0).received};
          for (const auto& lane : trace.segments) times.push_back(lane.at(lane.size() - 1).end);
          return times;
        }
        return std::vector<double>{};
      });
  const auto arrival = microseconds(200 + 10 + 80);
  EXPECT_THAT(figures, ElementsAre(arrival, never, arrival, arrival, arrival));
}

TEST(Collectives, BroadcastTakesOneMessageTimeADimension) {
  const test::Outcome outcome =
      try_program(round_cube(), 16, [](Node& node, Tag) { broadcast(node, 0, of_bytes(80)); });
  ASSERT_EQ(outcome.error, "");
  EXPECT_THAT(outcome.figures[elapsed], microseconds(4 * (200 + 10 + 80 + 100)));
  EXPECT_EQ(outcome.figures[messages], 15);
}

TEST(Collectives, GiveTheRightValuesOnAnyNumberOfNodes) {
  for (int nodes = 1; nodes <= 16; ++nodes) {
    const auto verdicts =
        test::simulate(round_cube(), {.nodes = nodes}, [](Multicomputer& computer) {
          std::vector<double> correct;
          for (const auto& measured : measure_network(computer, 3))
            correct.push_back(measured.correct);
          return correct;
        });
    EXPECT_THAT(verdicts, AllOf(testing::SizeIs(testing::Ge(4)), testing::Each(1))) << nodes;
  }
}

TEST(Platforms, ScaleTheirConstants) {
  const Machine plain = test::platform("ipsc2").machine();
  const Machine scaled = test::platform("ipsc2", {2, 0.01, 4, 10}).machine();
  EXPECT_DOUBLE_EQ(scaled.prices.divide, plain.prices.divide / 2);
  EXPECT_DOUBLE_EQ(scaled.send_overhead, plain.send_overhead / 100);
  EXPECT_DOUBLE_EQ(scaled.bandwidth, plain.bandwidth * 4);
  EXPECT_EQ(scaled.nodes, 1024);
}

TEST(Platforms, IdealHasThePricesOfTheIpsc2) {
  const Work some_of_each{1, 3, 7, 17, 37, 79, 163};
  EXPECT_DOUBLE_EQ(test::platform("ideal").machine().prices.of(some_of_each),
                   test::platform("ipsc2").machine().prices.of(some_of_each));
}

TEST(Platforms, NameTheLineOfAMistake) {
  const auto refused = [](const std::string& property, const std::string& reason) {
    EXPECT_THAT([&] { round_cube("\n" + property); },
                testing::ThrowsMessage<InputError>(
                    AllOf(HasSubstr("round.xml, line 9"), HasSubstr(reason))));
  };
  refused(R"(<prop id="devide" value="1us"/>)", "did you mean \"divide\"");
  refused(R"(<prop id="divide" value="-1us"/>)", "non-negative");
  refused(R"(<prop id="send_overhead" value="1us"/>)", "twice");
}

}  // namespace
}  // namespace sparsecube::sim
