#include <gmock/gmock.h>

#include "algorithms/factor/factorization.hpp"
#include "tests/support/paths.hpp"
#include "tools/problems/files.hpp"
#include "tools/study/study.hpp"
#include "tools/traces/stored_trace.hpp"

namespace sparsecube {
namespace {

/// Each node works, sends the next a message, and waits for another one.
void wait_for_the_wrong_message(sim::Node& node, LocalFactor& /*factor*/) {
  const sim::Channel channel = node.open_channel();
  node.charge({.divides = 1000 * (node.id() + Count{1})});
  node.send((node.id() + 1) % node.nodes(), {channel, 0}, {.reals = {1}});
  node.receive({channel, 1});
}

TEST(ADeadlockedRun, KeepsItsTraceForTheReport) {
  factorizations().add(
      {.name = "stuck", .prepare = [](const Layout&, const sim::Machine&, const Options&) {
         return FactorPrograms{.factor = wait_for_the_wrong_message};
       }});
  const test::Scratch scratch;
  const Plan plan = plan_study({.overrides = {"problem=grid2d", "factor=stuck", "nodes=3",
                                              "trace=true", "platform=ipsc2,fat-tree"}});
  const StudyResult study = run_study(plan, {.jobs = 1}, scratch.path()).results;
  ASSERT_EQ(study.runs.size(), 2U);
  for (const RunResult& run : study.runs) {
    EXPECT_THAT(run.error.value_or(""), testing::StartsWith("deadlock: node 0 waits"));
    const sim::Trace trace = read_trace(scratch.path() / run.files.get("trace")).trace;
    ASSERT_EQ(trace.messages.size(), 3U);
    EXPECT_EQ(trace.messages[2].received, sim::never);
    for (const auto& lane : trace.segments) {
      EXPECT_EQ(lane.back().state, sim::State::idle);
      EXPECT_EQ(lane.back().end, trace.messages[2].arrived);
    }
    EXPECT_THAT(read_text(scratch.path() / run.files.get("perfetto")),
                testing::Not(testing::HasSubstr("inf")));
  }
  EXPECT_THAT(report_study(scratch.path()), testing::IsEmpty());
  EXPECT_THAT(read_text(scratch.path() / "report.html"),
              testing::HasSubstr("runs/0002/trace.paje"));
}

}  // namespace
}  // namespace sparsecube
