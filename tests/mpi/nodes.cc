// Every rank runs every test, so an expectation holds on all of them.
#include <gmock/gmock.h>

#include <chrono>
#include <thread>

#include "sim/collectives.hpp"
#include "sim/errors.hpp"
#include "sim/mpi/session.hpp"

namespace sparsecube::sim {
namespace {

using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;

MpiSession* session = nullptr;

std::unique_ptr<Multicomputer> computer_of(const RunOptions& options) {
  return session->make_computer({.prices = {.index_step = 1}}, options);
}

std::string error_of(const std::function<void(Node&)>& body) {
  try {
    computer_of({.nodes = 4})->run([&](Node& node) {
      body(node);
      return Payload{};
    });
  } catch (const RunError& error) {
    return error.what();
  }
  return "no error";
}

TEST(Mpi, GivesEveryRankAllResults) {
  const auto results = computer_of({.nodes = 4})->run([](Node& node) {
    return Payload{{node.id()}, all_reduce(node, {1.0 * node.id()}, Reduction::sum)};
  });
  for (int id = 0; id < 4; ++id) {
    EXPECT_THAT(results[id].integers, ElementsAre(id));
    EXPECT_THAT(results[id].reals, ElementsAre(6));
  }
}

TEST(Mpi, FewerNodesUseTheFirstRanks) {
  const auto computer = computer_of({.nodes = 3});
  ASSERT_EQ(computer != nullptr, session->rank() < 3);
  if (!computer) return;
  const auto results = computer->run([](Node& node) { return all_gather(node, {{node.id()}}); });
  EXPECT_THAT(results[2].integers, ElementsAre(0, 1, 2));
}

TEST(Mpi, LongAndShortMessagesKeepTheirOrderAndNeverWait) {
  const auto results = computer_of({.nodes = 4})->run([](Node& node) {
    const Channel channel = node.open_channel();
    const std::vector<Index> sizes{300'001, 0, 3, 70'000, 1};
    for (const Index size : sizes) {
      node.send(node.id() ^ 1, {channel, size},
                {std::vector<Index>(size, size), std::vector<double>(size / 2, 0.5)});
    }
    Payload right;
    for (const Index size : sizes) {
      const Message got = node.receive_any(channel);
      right.integers.push_back(got.source == (node.id() ^ 1) && got.tag.index == size &&
                               got.payload.integers == std::vector<Index>(size, size) &&
                               got.payload.reals == std::vector<double>(size / 2, 0.5));
    }
    return right;
  });
  for (const Payload& result : results) EXPECT_THAT(result.integers, Each(1));
}

TEST(Mpi, AccountsAndTraceCoverEveryMoment) {
  const auto computer = computer_of({.nodes = 4, .trace = true});
  for (int call = 0; call < 2; ++call) {
    computer->run([](Node& node) {
      node.enter_phase("rest");
      // Longer than it takes to find a deadlock, which this is not.
      if (node.id() == 0) std::this_thread::sleep_for(std::chrono::milliseconds(200));
      node.enter_phase("talk");
      return broadcast(node, 0, {{1}, {2, 3}});
    });
  }
  const Record& record = computer->record();
  ASSERT_EQ(record.phases.size(), 2);
  const PhaseAccount& talk = record.phases[1];
  EXPECT_TRUE(record.measured);
  EXPECT_GE(record.phases[0].busy, 0.4);
  EXPECT_THAT((std::vector{talk.calls, talk.messages, talk.bytes}), ElementsAre(2, 6, 6 * 20));
  EXPECT_NEAR(record.phases[0].time(4) + talk.time(4), record.time, 1e-9);
  for (int id = 0; id < 4; ++id) {
    double end = 0;
    for (const Segment& segment : record.trace.segments[id]) {
      EXPECT_NEAR(std::exchange(end, segment.end), segment.start, 1e-9);
      if (segment.message == no_message) continue;
      const TracedMessage& message = record.trace.messages.at(segment.message);
      EXPECT_TRUE(message.source == id || message.destination == id);
      EXPECT_TRUE(message.sent <= message.arrived && message.arrived <= message.received);
    }
    EXPECT_NEAR(end, record.time, 1e-9);
  }
}

TEST(Mpi, AnErrorOnOneRankFailsAll) {
  EXPECT_EQ(error_of([](Node& node) {
              const Channel channel = node.open_channel();
              if (node.id() == 0) node.receive_any(channel);
              if (node.id() == 1) node.send(2, {channel}, {.reals = std::vector<double>(100'000)});
              if (node.id() == 2) throw RunError("column 7 is bad");
              while (node.id() == 3 && !node.has_message(channel)) node.charge({.index_steps = 1});
            }),
            "column 7 is bad");
}

TEST(Mpi, FindsADeadlock) {
  EXPECT_THAT(
      error_of([](Node& node) {
        if (node.id() == 1) node.receive({node.open_channel(), 5});
      }),
      HasSubstr("deadlock: node 0 waits for the others; node 1 waits for a message with tag 5"));
}

TEST(Mpi, FindsAMessageNeverReceived) {
  EXPECT_THAT(error_of([](Node& node) {
                if (node.id() == 1) node.send(3, {node.open_channel(), 5}, {});
              }),
              HasSubstr("node 3 never received a message with tag 5"));
}

TEST(Mpi, FindsNodesInDifferentPhases) {
  EXPECT_THAT(error_of([](Node& node) { node.enter_phase(node.id() == 2 ? "odd" : "even"); }),
              HasSubstr(R"(enters phase "odd")"));
}

TEST(Mpi, ARankThatLeavesInHostCodeFailsTheOthers) {
  const auto computer = computer_of({.nodes = 4});
  if (session->rank() == 2) return;
  EXPECT_THAT([&] { computer->run([](Node&) { return Payload{}; }); },
              testing::ThrowsMessage<RunError>(HasSubstr("rank 2 is about to stop")));
}

}  // namespace
}  // namespace sparsecube::sim

int main(int argc, char** argv) {
  sparsecube::sim::MpiSession session(argc, argv);
  sparsecube::sim::session = &session;
  testing::InitGoogleMock(&argc, argv);
  return session.finish(RUN_ALL_TESTS());
}
