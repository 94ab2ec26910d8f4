#include "algorithms/optimize/multipivot/multipivot.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <bit>
#include <cmath>

#include "algorithms/dense/gray_ring.hpp"
#include "algorithms/optimize/multipivot/certificate.hpp"
#include "algorithms/optimize/multipivot/markov.hpp"
#include "algorithms/optimize/multipivot/recognize.hpp"
#include "sim/errors.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;
using Figures = std::vector<double>;

Figures optimum_on(int nodes, const DominantProgram& program) {
  return test::simulate(test::platform("ncube2"), {.nodes = nodes, .align_phases = false},
                        [&](sim::Multicomputer& computer) {
                          return solve_by_multiple_pivots(program, {}, computer).x;
                        });
}

/// Another method altogether: x ← the lowest ceilings, until nothing changes.
Figures value_iteration(const DominantProgram& program) {
  std::vector<ConstraintSet> sets(program.variables());
  for (Index i = 0; i < program.variables(); ++i) sets[i] = program.constraints_of(i);
  Figures x(sets.size());
  for (Figures before; before != x;) {
    before = x;
    for (Index i = 0; i < length(x); ++i) {
      double lowest = infinity;
      for (Index q = 0; q < sets[i].size(); ++q) lowest = std::min(lowest, sets[i].ceiling(q, x));
      x[i] = lowest;
    }
  }
  return x;
}

RC_GTEST_PROP(Multipivot, FindsTheSameOptimumOnAnyNumberOfNodes, ()) {
  const MarkovShape shape{*rc::gen::inRange(3, 20), *rc::gen::inRange(1, 14),
                          *rc::gen::inRange(0, 11) / 10.0, *rc::gen::inRange(0, 1000)};
  const DominantProgram program = markov_program(shape);
  const Figures x = optimum_on(*rc::gen::resize(100, rc::gen::inRange(1, 18)), program);
  RC_ASSERT(testing::Value(x, Pointwise(DoubleNear(1e-9), value_iteration(program))));
}

TEST(Multipivot, GivesTheSameBitsOnOneNodeAndOnMany) {
  const DominantProgram program = markov_program({40, 21, 0.3, 7});
  EXPECT_EQ(optimum_on(1, program), optimum_on(8, program));
}

TEST(Multipivot, SendsTwoBroadcastsAVariableAndOneVoteAnIteration) {
  const int p = 8;
  const Index m = 12;
  const Figures figures =
      test::simulate(test::platform("ncube2"), {.nodes = p}, [&](sim::Multicomputer& computer) {
        const auto outcome = solve_by_multiple_pivots(markov_program({30, m}), {}, computer);
        Figures counts;
        for (const sim::PhaseAccount& phase : computer.record().phases) {
          if (phase.name == "setup") continue;
          counts.push_back(1.0 * phase.messages / outcome.iterations());
          counts.push_back(phase.hops - phase.messages);
        }
        return counts;
      });
  EXPECT_THAT(figures, ElementsAre(m * (p - 1), 0, m * (p - 1), 0, 0, 0, 2 * (p - 1), 0));
}

TEST(Multipivot, ChargesAScanForEveryEntryAndConstraint) {
  const sim::Platform platform = test::platform("ncube2");
  const auto time_with = [&](Index blocks) {
    return test::simulate(platform, {}, [&](sim::Multicomputer& computer) {
      return Figures{
          solve_by_multiple_pivots(markov_program({blocks, 10}), {}, computer).time_per_iteration};
    })[0];
  };
  const sim::Prices& price = platform.machine().prices;
  const double constraint = 9 * price.indexed_multiply_add + price.dense_multiply_add +
                            price.index_step + price.word_copy + price.loop_setup;
  EXPECT_NEAR(time_with(50) - time_with(20), 300 * constraint, 1e-12);
}

TEST(GrayRing, PutsConsecutiveRowsOnNeighbours) {
  const GrayRing ring(16);
  for (Index k = 0; k < 40; ++k) {
    EXPECT_EQ(std::popcount(static_cast<unsigned>(ring.owner(k) ^ ring.owner(k - 1))), 1);
  }
  EXPECT_THAT(GrayRing(5).rows_of(2, 14), ElementsAre(3, 8, 13));
}

TEST(GrayRing, TheNextRootIsServedFirst) {
  const GrayRing ring(8);
  for (Index k = 0; k < 8; ++k) {
    const Figures first = test::simulate(
        test::platform("ncube2"), {.nodes = 8, .trace = true}, [&](sim::Multicomputer& computer) {
          computer.run([&](sim::Node& node) {
            return rotating_broadcast(node, ring.owner(k), ring.owner(k + 1), {node.open_channel()},
                                      {.reals = {1}});
          });
          const auto earliest =
              std::ranges::min(computer.record().trace.messages, {}, &sim::TracedMessage::arrived);
          return Figures{1.0 * earliest.source, 1.0 * earliest.destination};
        });
    EXPECT_THAT(first, ElementsAre(ring.owner(k), ring.owner(k + 1)));
  }
}

RC_GTEST_PROP(Markov, HasTheAnnouncedSizeAndForm, ()) {
  const MarkovShape shape{*rc::gen::inRange(1, 9), *rc::gen::inRange(1, 30),
                          *rc::gen::inRange(0, 101) / 100.0, *rc::gen::inRange(0, 1000)};
  const Program stated = expand_markov(shape);
  RC_ASSERT(stated.matrix.nonzeros() == shape.nonzeros());
  const double off_diagonal = shape.density * (shape.variables - 1) * shape.constraints();
  RC_ASSERT(std::abs(shape.nonzeros() - shape.constraints() - off_diagonal) < 1.001);
  const DominantProgram again = recognize_dominant(stated).program;
  for (Index i = 0; i < shape.variables; ++i) {
    RC_ASSERT(again.constraints_of(i).bounds == markov_program(shape).constraints_of(i).bounds);
  }
}

/// Maximize x + y with the given rows, each "a·x + b·y ≤ c".
Program two_variables(const std::vector<std::array<double, 3>>& rows) {
  Program program{.objective = {1, 1}, .maximize = true, .column_names = {"x", "y"}};
  program.column_lower = {-infinity, -infinity};
  program.column_upper = {infinity, infinity};
  std::vector<Entry> entries;
  for (Index i = 0; i < length(rows); ++i) {
    for (const Index j : {0, 1}) {
      if (rows[i][j] != 0) entries.push_back({i, j, rows[i][j]});
    }
    program.row_lower.push_back(-infinity);
    program.row_upper.push_back(rows[i][2]);
    program.row_names.push_back("r" + std::to_string(i));
  }
  program.matrix = assemble(length(rows), 2, entries);
  return program;
}

/// Its optimum is x = y = 2, where the last row of each variable is tight.
Program small_program() { return two_variables({{1, 0, 5}, {2, -1, 2}, {-1, 2, 2}}); }

std::string refusal(const Program& program) {
  try {
    recognize_dominant(program);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Recognize, TakesScaledRowsAndUnequalSets) {
  EXPECT_THAT(optimum_on(2, recognize_dominant(small_program()).program),
              Pointwise(DoubleNear(1e-14), Figures{2, 2}));
}

TEST(Recognize, TakesABoundAsAConstraint) {
  Program program = small_program();
  program.column_upper[0] = 1;
  EXPECT_THAT(optimum_on(2, recognize_dominant(program).program), ElementsAre(1, 1.5));
}

TEST(Recognize, MirrorsAMinimization) {
  Program program = small_program();
  program.maximize = false;
  program.row_lower = std::exchange(program.row_upper, Figures(3, infinity));
  const RecognizedProgram form = recognize_dominant(program);
  EXPECT_EQ(form.sign, -1);
  EXPECT_THAT(optimum_on(1, form.program), ElementsAre(-5, -3.5));
}

TEST(Recognize, NamesTheOffendingRowOrColumn) {
  EXPECT_THAT(refusal(two_variables({{1, 0, 1}, {-1, 1, 1}})),
              HasSubstr(R"(row "r1" is not strictly dominant)"));
  EXPECT_THAT(refusal(two_variables({{1, 0, 1}, {1, 2, 1}})),
              HasSubstr(R"(in row "r1", column "x" has the sign)"));
  EXPECT_THAT(refusal(two_variables({{-2, 1, 1}})),
              HasSubstr(R"(row "r0" bounds column "x" from below)"));
  EXPECT_THAT(refusal(two_variables({{0, 0, -1}})), HasSubstr(R"(row "r0" has no entries)"));
  EXPECT_THAT(refusal(two_variables({{2, -1, 1}})), HasSubstr(R"(no row bounds column "y")"));
  Program program = small_program();
  program.objective[1] = -1;
  EXPECT_THAT(refusal(program), HasSubstr(R"(the cost of column "y")"));
  program.row_lower[2] = 0;
  EXPECT_THAT(refusal(program), HasSubstr(R"(row "r2" is an equation or a range)"));
}

TEST(Certificate, TellsTheOptimumFromOtherPoints) {
  const DominantProgram program = recognize_dominant(small_program()).program;
  const BasisCertificate optimum = certify_basis(program, Figures{2, 2}, std::vector{1, 0});
  EXPECT_EQ(optimum.constraints, 3);
  EXPECT_LT(optimum.violation + optimum.residual + optimum.gap + optimum.dual_violation, 1e-15);

  const BasisCertificate basic = certify_basis(program, Figures{5, 3.5}, std::vector{0, 0});
  EXPECT_DOUBLE_EQ(basic.violation, (5 - 2.75) / 5);
  EXPECT_EQ(basic.residual, 0);

  const BasisCertificate feasible = certify_basis(program, Figures{1, 1}, std::vector{1, 0});
  EXPECT_EQ(feasible.violation, 0);
  EXPECT_DOUBLE_EQ(feasible.gap, 1);
  EXPECT_TRUE(std::isnan(certify_basis(program, Figures{NAN, 2}, std::vector{1, 0}).violation));
}

}  // namespace
}  // namespace sparsecube
