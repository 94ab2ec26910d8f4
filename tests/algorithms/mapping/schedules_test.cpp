#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cmath>

#include "algorithms/bounds/column_bound.hpp"
#include "algorithms/direct/cholesky.hpp"
#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/mapping/models/factor_model.hpp"
#include "algorithms/mapping/models/fan_in_model.hpp"
#include "sim/simgrid/survey.hpp"
#include "tests/algorithms/mapping/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube::test {
namespace {

const Choice plain_fan_in{"fan-in"};
const Choice fan_in_ahead{"fan-in", {{"compute_ahead", true}}};
const Choice fan_out{"fan-out"};

struct Factored {
  double time;
  double messages;
  bool right;
};

/// Factors a matrix that is in elimination order.
Factored factor_with(const SymmetricMatrix& a, const Mapping& mapping, const Choice& factor,
                     const sim::Platform& machine, const sim::RunOptions& options) {
  const std::vector<double> figures = simulate(machine, options, [&](sim::Multicomputer& computer) {
    mappings().add({.name = "given", .map = [&](const auto&, const auto&) { return mapping; }});
    const CholeskyOutcome outcome = solve_by_cholesky(
        a, std::vector<double>(a.order(), 1),
        {.ordering = {"natural"}, .mapping = {"given"}, .factor = factor}, computer);
    sim::Record record = computer.record();
    const sim::PhaseAccount phase = record.phases.at(record.phase_index("factor"));
    const bool right = !options.skip_arithmetic &&
                       compare_with_cholmod(outcome.permuted, outcome.factor()).agrees();
    return std::vector{phase.time(options.nodes), static_cast<double>(phase.messages),
                       right ? 1.0 : 0.0};
  });
  return {figures[0], figures[1], figures[2] == 1};
}

/// A random matrix with any owners, and half the time with any priorities, ties among them.
struct Schedule {
  explicit Schedule(Random random)
      : a(random_matrix(random)), structure(a), nodes(1 + random.below(9)), mapping(a.order()) {
    const int used = 1 + random.below(nodes);
    for (Index& node : mapping.owner) node = nodes - 1 - random.below(used);
    if (random.below(2) == 0) return;
    for (Index j = 0; j < a.order(); ++j) mapping.priority.push_back(random.below(20) - 10);
  }
  static Schedule any() {
    return Schedule(Random(*rc::gen::resize(100, rc::gen::arbitrary<uint32_t>())));
  }

  SymmetricMatrix a;
  Structure structure;
  int nodes;
  Mapping mapping;
};

RC_GTEST_PROP(AnySchedule, GivesTheRightFactorAndNeverBeatsTheLowerBound, ()) {
  const auto [a, structure, nodes, mapping] = Schedule::any();
  const sim::Platform machine = platform(
      *rc::gen::element<std::string>("ipsc2", "ipsc1", "ideal", "ncube2", "fat-tree"),
      {.speed_spread = *rc::gen::element(1.0, 5.0), .noise = *rc::gen::element(0.0, 0.0, 0.4)});
  const sim::Machine known = machine.machine_for(nodes, 0);
  for (const Choice& factor : {plain_fan_in, fan_in_ahead, fan_out}) {
    const Factored run = factor_with(a, mapping, factor, machine, {.nodes = nodes});
    RC_ASSERT(run.right);
    RC_ASSERT(run.time >= column_bound(structure.on(nodes, known), factor).value());
  }
}

RC_GTEST_PROP(AnySchedule, TakesTheSameTimeWithoutArithmetic, ()) {
  const auto [a, structure, nodes, mapping] = Schedule::any();
  const Choice factor = std::array{plain_fan_in, fan_in_ahead, fan_out}[a.order() % 3];
  const sim::Platform machine = platform("ipsc2");
  RC_ASSERT(
      factor_with(a, mapping, factor, machine, {.nodes = nodes}).time ==
      factor_with(a, mapping, factor, machine, {.nodes = nodes, .skip_arithmetic = true}).time);
}

RC_GTEST_PROP(AnySchedule, TakesWhatTheModelSaysIfNoLinkIsShared, ()) {
  const auto [a, structure, nodes, mapping] = Schedule::any();
  const sim::Platform machine = platform("ideal", {.speed_spread = *rc::gen::element(1.0, 3.0)});
  const sim::Machine known = machine.machine_for(nodes, 0);
  const double predicted = FanInModel(structure.on(nodes, known), mapping.owner).time();
  const double time = factor_with(a, mapping, plain_fan_in, machine, {.nodes = nodes}).time;
  // The model charges the scan of the columns at the end, and at the slowest node's prices.
  const double scan = 2 * a.order() * known.prices.index_step;
  RC_ASSERT(time - predicted < 1e-7);
  RC_ASSERT(predicted - time < 1e-7 + (known.node_prices.empty() ? 0 : 2 * scan));
}

class OnAGrid : public testing::Test {
 protected:
  Factored run(const Mapping& mapping, const Choice& factor) const {
    return factor_with(a, mapping, factor, machine, {.nodes = problem.nodes()});
  }

  SymmetricMatrix a = ordered_grid(24);
  Structure structure{a};
  sim::Platform machine = platform("ipsc2");
  MappingProblem problem = structure.on(8, machine.machine());
};

TEST_F(OnAGrid, TheModelIsCloseOnTheIpsc2) {
  const Mapping mapping = geist_ng(problem, 0.8);
  EXPECT_NEAR(FanInModel(problem, mapping.owner).time() / run(mapping, plain_fan_in).time, 1, 0.02);
}

TEST_F(OnAGrid, EachModelFollowsItsFactorization) {
  const MappingProblem odd = structure.on(7, machine.machine());
  for (const Choice& factor :
       {fan_in_ahead, fan_out, Choice{"fan-both"}, Choice{"fan-both", {{"grid_rows", 3.0}}}}) {
    const FactorModel model = model_of(factor, odd);
    for (const Mapping& mapping : {wrap(odd), list_schedule(odd, 0.1), Mapping(odd.columns())}) {
      const double time = factor_with(a, mapping, factor, machine, {.nodes = 7}).time;
      EXPECT_NEAR(model(mapping.owner, mapping.priority) / time, 1, 0.02) << factor.name;
    }
  }
}

TEST_F(OnAGrid, LocalSearchBeatsGeistAndNgInTheSimulator) {
  EXPECT_LT(run(local_search(problem, 2000), plain_fan_in).time,
            run(geist_ng(problem, 0.8), plain_fan_in).time / 1.08);
}

TEST_F(OnAGrid, TheModelIsCloseWhereRoutesDiffer) {
  const std::string clusters = R"(<platform version="4.1"><zone id="world" routing="Full">
      <cluster id="a" prefix="n" suffix="" radical="0-3" speed="1Mf" bw="1GBps" lat="1us"/>
      <cluster id="b" prefix="n" suffix="" radical="4-7" speed="2Mf" bw="1GBps" lat="9us"/>
      <link id="bridge" bandwidth="1GBps" latency="1ms"/>
      <zoneRoute src="a" dst="b" gw_src="na_router" gw_dst="nb_router">
        <link_ctn id="bridge"/></zoneRoute></zone></platform>)";
  machine = sim::Platform(clusters, "clusters.xml");
  const sim::Machine known = sim::survey_machine(machine, 8, 0);
  const MappingProblem told = structure.on(8, known);
  const Mapping mapping = proportional(told);
  EXPECT_NEAR(FanInModel(told, mapping.owner).time() / run(mapping, plain_fan_in).time, 1, 0.05);
}

TEST_F(OnAGrid, MappingsGainFromBeingToldTheSpeeds) {
  const std::vector<std::function<Mapping(const MappingProblem&)>> heuristics{
      proportional, [](const MappingProblem& p) { return list_schedule(p, 0.1); },
      [](const MappingProblem& p) { return local_search(p, 1000); }};
  const sim::Machine equal = machine.machine();
  machine = platform("ipsc2", {.speed_spread = 4});
  const sim::Machine unequal = machine.machine_for(8, 0);
  for (const auto& map : heuristics) {
    EXPECT_LT(run(map(structure.on(8, unequal)), plain_fan_in).time,
              0.85 * run(map(structure.on(8, equal)), plain_fan_in).time);
  }
}

TEST_F(OnAGrid, ComputingAheadSendsTheSameMessagesAndWaitsLess) {
  const Factored plain = run(block(problem), plain_fan_in);
  const Factored ahead = run(block(problem), fan_in_ahead);
  EXPECT_EQ(ahead.messages, plain.messages);
  EXPECT_LT(ahead.time, plain.time);
}

/// Node 0 has the dense block 0 to 19, and columns 20 and 21, for which node 1's block has to wait.
TEST(Priorities, LetANodeFirstDoWhatAnotherWaitsFor) {
  Edges edges{{20, 21}, {21, 22}};
  for (Index i = 0; i < 20; ++i) {
    for (Index j = 0; j < i; ++j) edges.insert(edges.end(), {{i, j}, {22 + i, 22 + j}});
  }
  const auto time = [&](const Choice& factor, double priority_of_the_two) {
    Mapping mapping(42);
    std::fill(mapping.owner.begin() + 22, mapping.owner.end(), 1);
    mapping.priority.resize(42);
    std::fill_n(mapping.priority.begin() + 20, 3, priority_of_the_two);
    return factor_with(matrix_with(42, edges), mapping, factor, platform("ideal"), {.nodes = 2})
        .time;
  };
  EXPECT_NEAR(time(fan_in_ahead, 1) / time(fan_in_ahead, -1), 2, 0.1);
  EXPECT_NEAR(time(fan_out, 1) / time(fan_out, -1), 2, 0.1);
  EXPECT_EQ(time(plain_fan_in, 1), time(plain_fan_in, -1));
}

}  // namespace
}  // namespace sparsecube::test
