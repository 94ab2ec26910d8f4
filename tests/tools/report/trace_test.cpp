#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cstring>

#include "algorithms/random.hpp"
#include "sim/errors.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/paths.hpp"
#include "tools/problems/files.hpp"
#include "tools/report/digest/critical_path.hpp"
#include "tools/report/digest/digest.hpp"
#include "tools/report/digest/phase_calls.hpp"
#include "tools/report/digest/task_runs.hpp"
#include "tools/traces/exports.hpp"

namespace sparsecube::report {
namespace {

using sim::State;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;

/// Node 0 computes and sends to node 1, which answers nothing. In a second phase only node 0 works.
sim::Trace relay() {
  return {.phases = {"first", "second"},
          .segments = {{{0, 4, State::busy, 0, 0},
                        {4, 5, State::overhead, 0, 0, 0},
                        {5, 11, State::idle, 0},
                        {11, 13, State::busy, 1}},
                       {{0, 1, State::busy, 0},
                        {1, 7, State::idle, 0, 1, 0},
                        {7, 8, State::overhead, 0, 1, 0},
                        {8, 11, State::busy, 0, 1},
                        {11, 13, State::idle, 1}}},
          .messages = {{0, 1, 80, 0, 0, 5, 7, 7}}};
}

/// Rounds in which each node works for a random time and passes a message a random way round.
sim::Payload chatter(sim::Node& node, int seed) {
  const sim::Channel channel = node.open_channel();
  Random shared(seed);
  Random own(1000 * seed + node.id());
  for (int round = 0; round < 40; ++round) {
    if (round % 10 == 0) node.enter_phase(round % 20 == 0 ? "even" : "odd");
    node.charge({.indexed_multiply_adds = own.below(300) + 1});
    const auto to = static_cast<int>(node.id() + 1 + shared.below(node.nodes() - 1)) % node.nodes();
    node.send(to, {channel, round}, {.reals = std::vector<double>(own.below(300))});
    node.receive({channel, round});
  }
  return {};
}

struct Chatter {
  sim::Trace trace;
  std::vector<double> phase_times;
};

Chatter traced_chatter(const std::string& platform, int nodes, int seed, bool aligned) {
  const test::Scratch scratch;
  std::vector<double> times = test::simulate(
      test::platform(platform), {.nodes = nodes, .align_phases = aligned, .trace = true},
      [&](sim::Multicomputer& computer) {
        computer.run([&](sim::Node& node) { return chatter(node, seed); });
        scratch.write("trace.bin", encode_trace(computer.record().trace, nullptr));
        const auto& phases = computer.record().phases;
        return std::vector{phases[0].time(nodes), phases[1].time(nodes)};
      });
  return {read_trace(scratch.path() / "trace.bin").trace, std::move(times)};
}

/// Whether the trace itself shows what the step claims.
bool really_happened(const PathStep& step, const sim::Trace& trace) {
  if (step.kind == PathKind::transit) {
    return std::any_of(trace.messages.begin(), trace.messages.end(), [&](const auto& m) {
      return m.source == step.from && m.destination == step.to && m.sent == step.start &&
             m.arrived == step.end;
    });
  }
  const State state = step.kind == PathKind::computing ? State::busy : State::overhead;
  const auto& lane = trace.segments[step.from];
  return std::all_of(lane.begin(), lane.end(), [&](const sim::Segment& s) {
    return s.end <= step.start || s.start >= step.end || s.state == state;
  });
}

template <class Stored>
std::vector<Stored> array_of(const Digest& digest, const std::string& name) {
  const std::string& bytes = digest.arrays.at(name);
  std::vector<Stored> values(bytes.size() / sizeof(Stored));
  std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

TEST(CriticalPath, FollowsTheMessageAndThenTheLastNodeToFinish) {
  const std::vector<PathStep> path = critical_path(relay());
  EXPECT_THAT(split_path(path, 0, 11), ElementsAre(4 + 3, 1 + 1, 2));
  EXPECT_THAT(split_path(path, 11, 13), ElementsAre(2, 0, 0));
  EXPECT_EQ(path.back().from, 0);
}

TEST(CriticalPath, EndsOnATraceWhoseMessagesWaitForEachOther) {
  const sim::Trace circle{
      .phases = {"only"},
      .segments = {{{0, 1, State::idle, 0, -1, 0}}, {{0, 1, State::idle, 0, -1, 1}}},
      .messages = {{1, 0, 8, 0, -1, 1, 1, 1}, {0, 1, 8, 0, -1, 1, 1, 1}}};
  EXPECT_THAT(split_path(critical_path(circle), 0, 1), ElementsAre(0, 0, 1));
}

TEST(CriticalPath, IsAnUnbrokenChainOfRealWorkAndMessages) {
  Random random(1);
  for (int seed = 1; seed <= 12; ++seed) {
    const auto nodes = static_cast<int>(2 + random.below(7));
    const sim::Trace trace =
        traced_chatter(seed % 3 == 0 ? "ideal" : "ipsc2", nodes, seed, seed % 2 == 0).trace;
    double time = 0;
    for (const PathStep& step : critical_path(trace)) {
      ASSERT_EQ(step.start, time) << "seed " << seed;
      ASSERT_TRUE(really_happened(step, trace)) << "seed " << seed << " at " << time;
      time = step.end;
    }
    EXPECT_EQ(time, end_of(trace));
  }
}

TEST(CriticalPath, IsAsLongAsEachPhaseTakes) {
  for (const char* platform : {"ipsc2", "ipsc1", "ideal"}) {
    const Chatter run = traced_chatter(platform, 8, 5, true);
    std::vector<double> lengths(2);
    for (const Period& period : digest_trace({run.trace}, 1'000'000).periods) {
      if (period.phase >= 0)
        lengths[period.phase] += period.path[0] + period.path[1] + period.path[2];
    }
    EXPECT_THAT(lengths, testing::Pointwise(DoubleNear(1e-12), run.phase_times)) << platform;
  }
}

TEST(PhaseCalls, AreNumberedAndHoldEveryNodeWithoutAlignment) {
  const sim::Trace trace = traced_chatter("ipsc2", 5, 3, false).trace;
  std::vector<std::string> names;
  for (const PhaseCall& call : phase_calls(trace)) {
    names.push_back(call.name);
    EXPECT_EQ(call.work.size(), 5U);
  }
  EXPECT_THAT(names, ElementsAre("even 1", "odd 1", "even 2", "odd 2"));
}

TEST(PhaseCalls, FinishAColumnWithItsLastWorkOrItsSupernode) {
  const StoredTrace stored{.trace = relay(), .parent = {1, 2, -1}, .owner = {0, 1, 1}};
  const std::vector<PhaseCall> calls = phase_calls(stored.trace);
  EXPECT_THAT(finish_times(calls[0], stored), ElementsAre(4, 11, 11));
  EXPECT_THAT(finish_times(calls[1], stored), testing::IsEmpty());
}

TEST(Digest, KeepsTheTotalsOfWhatItAggregates) {
  const sim::Trace trace = traced_chatter("ipsc2", 3, 7, true).trace;
  EXPECT_THAT(digest_trace({trace}, 1'000'000).omissions, testing::IsEmpty());
  const Digest digest = digest_trace({trace}, 7000);
  EXPECT_LE(digest.bytes(), 7000U);
  EXPECT_THAT(digest.omissions, testing::Contains(HasSubstr("Of 120 messages")));

  std::map<std::array<int, 3>, double> unaccounted;
  for (const auto& m : trace.messages) unaccounted[{m.source, m.destination, m.phase}] += m.bytes;
  const auto integers = array_of<Index>(digest, "messageIntegers");
  const auto reals = array_of<double>(digest, "messageReals");
  for (std::size_t k = 0; k < reals.size() / 4; ++k) {
    unaccounted[{integers[5 * k], integers[5 * k + 1], integers[5 * k + 2]}] -= reals[4 * k + 3];
  }
  EXPECT_THAT(unaccounted, testing::Each(testing::Pair(testing::_, 0)));

  ASSERT_TRUE(digest.sliced);
  const auto ends = array_of<double>(digest, "ends");
  const auto shares = array_of<std::uint8_t>(digest, "shares");
  double busy = 0;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    busy += (ends[k] - (k == 0 ? 0 : ends[k - 1])) * shares[2 * k] / 255;
  }
  for (const auto& s : trace.segments[0]) busy -= s.state == State::busy ? s.end - s.start : 0;
  EXPECT_NEAR(busy, 0, ends.back() / 510);
}

TEST(Perfetto, IsTheSameTextWhenPacked) {
  const sim::Trace trace = traced_chatter("ipsc2", 16, 2, true).trace;
  const std::string plain = perfetto_trace(trace, false);
  const std::string packed = perfetto_trace(trace, true);
  const test::Scratch scratch;
  EXPECT_GT(plain.size(), 200'000U);
  EXPECT_LT(packed.size(), plain.size() / 4);
  EXPECT_TRUE(read_text(scratch.write("perfetto.json.gz", packed)) == plain);
}

/// Format 1 field by field, as docs/report.md gives it. Every later release must read this.
std::string trace_of_format_1() {
  std::string bytes = "sparsecube trace 1\n";
  const auto all = [&]<class T>(std::initializer_list<T> values) {
    for (const T value : values) put<T>(bytes, value);
  };
  all({'\1', '\0', '\1'});
  all({1L, 6L});
  bytes += "factor";
  all({1L}), all({0, 1}), all({24L}), all({0, 0}), all({1.0, 2.0, 2.5});  // the message
  all({2L});
  all({1L}), all({3.0}), all({'\0'}), all({0, 0}), all({-1L});  // node 0 is busy
  all({1L}), all({3.0}), all({'\2'}), all({0, -1}), all({0L});  // node 1 waits
  all({2L}), all({1, -1}), all({2L}), all({0, 1}), all({2L}), all({1, 0});
  all({3L, 0L, 1L, 1L}), all({1L}), all({1});
  return bytes;
}

TEST(StoredTrace, ReadsFormat1AndWritesItAgain) {
  const test::Scratch scratch;
  const StoredTrace stored = read_trace(scratch.write("trace.bin", trace_of_format_1()));
  EXPECT_FALSE(stored.trace.aligned);
  EXPECT_EQ(stored.trace.messages.at(0).received, 2.5);
  EXPECT_EQ(stored.trace.segments.at(1).at(0).state, State::idle);
  EXPECT_THAT(stored.order, ElementsAre(1, 0));
  const TracedFactor factor{stored.pattern, stored.parent, stored.owner, stored.order};
  EXPECT_EQ(encode_trace(stored.trace, &factor), trace_of_format_1());
}

/// The same run on a ring of three, where the message goes the long way round.
std::string trace_of_format_2() {
  std::string bytes = trace_of_format_1();
  bytes[bytes.find('1')] = '2';
  const auto all = [&]<class T>(std::initializer_list<T> values) {
    for (const T value : values) put<T>(bytes, value);
  };
  all({1L}), all({3});
  all({2L}), all({1L}), all({'a'}), all({2, 0}), all({1L}), all({'b'}), all({1, 2});
  all({1L}), all({0, 1}), all({2L}), all({0, 1});
  return bytes;
}

TEST(StoredTrace, ReadsFormat2AndWritesItAgain) {
  const test::Scratch scratch;
  const StoredTrace stored = read_trace(scratch.write("trace.bin", trace_of_format_2()));
  EXPECT_EQ(stored.trace.network.links.at(1).name, "b");
  EXPECT_THAT(array_of<Index>(digest_trace(stored, 10000), "routes"), ElementsAre(0, 1, 2, 0, 1));
  const TracedFactor factor{stored.pattern, stored.parent, stored.owner, stored.order};
  EXPECT_EQ(encode_trace(stored.trace, &factor), trace_of_format_2());
}

/// Its factorization is two tasks, of which the second needs the first and finishes both columns.
std::string trace_of_format_3() {
  std::string bytes = trace_of_format_2();
  bytes[bytes.find('2')] = '3';
  const auto all = [&]<class T>(std::initializer_list<T> values) {
    for (const T value : values) put<T>(bytes, value);
  };
  all({0}), all({2L}), all({'\3', '\1'}), all({2L}), all({0, 0}), all({2L}), all({1, 1});
  all({3L, 0L, 0L, 1L}), all({1L}), all({0}), all({2L}), all({1, 1});
  return bytes;
}

TEST(StoredTrace, ReadsFormat3AndWritesItAgain) {
  const test::Scratch scratch;
  const StoredTrace stored = read_trace(scratch.write("trace.bin", trace_of_format_3()));
  EXPECT_THAT(stored.tasks.kind, ElementsAre(TaskKind::update, TaskKind::factor));
  EXPECT_THAT(perfetto_trace(stored.trace, false, stored.tasks), HasSubstr(R"("update")"));
  const TracedFactor factor{stored.pattern, stored.parent, stored.owner, stored.order,
                            stored.tasks};
  EXPECT_EQ(encode_trace(stored.trace, &factor), trace_of_format_3());
}

TEST(TaskRuns, AreReadyOnceTheirPredecessorsHaveEnded) {
  // Task 1 needs task 0, and ran away from its owner. Task 2 needs nothing and took no time.
  const StoredTrace stored{.trace = relay(),
                           .tasks = {.phase = 0,
                                     .kind = std::vector(3, TaskKind::factor),
                                     .column = {1, 0, 0},
                                     .owner = {0, 0, 1},
                                     .predecessors = {{0, 0, 1, 1}, {0}},
                                     .finisher = {1, 0}}};
  const PhaseCall call = phase_calls(stored.trace).at(0);
  const std::vector<RanTask> runs = task_runs(call, stored.tasks);
  using testing::FieldsAre;
  EXPECT_THAT(runs,
              ElementsAre(FieldsAre(0, 0, 4, 0), FieldsAre(4, 8, 11, 1), FieldsAre(0, 0, 0, 1)));
  EXPECT_THAT(longest_chain(runs, stored.tasks.predecessors), ElementsAre(0, 1));
  EXPECT_THAT(finish_times(call, stored), ElementsAre(11, 4));
  EXPECT_THAT(digest_trace(stored, 200).omissions, testing::Contains(HasSubstr("3 tasks")));
}

TEST(Digest, CountsTheRoutesTowardsItsBudget) {
  const Digest digest = digest_trace({traced_chatter("fat-tree", 24, 7, true).trace}, 30'000);
  EXPECT_LE(digest.bytes(), 30'000U);
  EXPECT_THAT(digest.omissions, testing::Contains(HasSubstr("Of 960 messages")));
}

TEST(StoredTrace, IsRefusedOrUsableWhateverIsDamaged) {
  const test::Scratch scratch;
  const std::string whole = trace_of_format_3();
  for (std::size_t size = 0; size < whole.size(); ++size) {
    EXPECT_THROW(read_trace(scratch.write("cut.bin", whole.substr(0, size))), InputError);
  }
  EXPECT_TRUE(rc::check([&](char byte) {
    std::string damaged = whole;
    damaged[*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, whole.size()))] = byte;
    try {
      const Digest digest = digest_trace(read_trace(scratch.write("damaged.bin", damaged)), 10000);
      RC_ASSERT(digest.nodes == 2);
    } catch (const InputError& error) {
      RC_ASSERT(std::string(error.what()).find("damaged.bin") != std::string::npos);
    }
  }));
}

}  // namespace
}  // namespace sparsecube::report
