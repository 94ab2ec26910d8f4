#include "algorithms/optimize/optimizer.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <iostream>

#include "algorithms/optimize/check/verification.hpp"
#include "tests/algorithms/optimize/planted.hpp"
#include "tests/algorithms/optimize/programs.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube::test {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

struct Answer {
  std::string status;  ///< "unchecked" if it has not passed its check
  double objective = 0;
  double iterations = 0;
  std::vector<double> x_then_y;
};

Answer solved(const Program& program, int nodes = 2, OptimizerSettings settings = {}) {
  if (program.is_quadratic()) settings.system = {"augmented"};
  const std::vector<double> figures = simulate(
      platform("ipsc2"), {.nodes = nodes, .align_phases = false}, [&](sim::Multicomputer& cube) {
        const Optimization answer = solve_program(program, settings, cube);
        std::vector<double> all{answer.checked ? static_cast<double>(answer.status) : -1,
                                answer.x.empty() ? 0 : objective_at(program, answer.x),
                                static_cast<double>(answer.iterations)};
        all.insert(all.end(), answer.x.begin(), answer.x.end());
        all.insert(all.end(), answer.y.begin(), answer.y.end());
        return all;
      });
  return {figures[0] < 0 ? "unchecked" : name_of(static_cast<Status>(static_cast<int>(figures[0]))),
          figures[1],
          figures[2],
          {figures.begin() + 3, figures.end()}};
}

bool reaches(const Answer& answer, double optimum) {
  return answer.status == "optimal" &&
         std::abs(answer.objective - optimum) <= 1e-7 * (1 + std::abs(optimum));
}

TEST(Optimizer, FindsTheVertexAndItsDualsByEveryMethod) {
  for (const bool predicts : {true, false}) {
    for (const bool as_published : {true, false}) {
      for (const char* system : {"normal", "augmented"}) {
        const Answer answer = solved(workshop(), 3, {{predicts, as_published}, {system}});
        EXPECT_EQ(answer.status, "optimal") << predicts << as_published << system;
        EXPECT_THAT(answer.x_then_y, Pointwise(DoubleNear(1e-6), {2.0, 6.0, 0.0, 1.5, 1.0}));
      }
    }
  }
}

TEST(Optimizer, NeedsFewerIterationsWithThePredictor) {
  Random random(1);
  const Planted problem = planted_optimum(30, 60, false, random);
  const Answer plain = solved(problem.program, 1, {{.predicts = false}});
  EXPECT_TRUE(reaches(plain, problem.optimum));
  EXPECT_LT(solved(problem.program, 1).iterations, plain.iterations);
}

TEST(Optimizer, SolvesProgramsWithNoRowsOrNoColumnsLeft) {
  Program boxed = small_program({1, -2}, {});
  boxed.column_upper = {3, 4};
  EXPECT_TRUE(reaches(solved(boxed), -8));
  Program fixed = small_program({5}, {{1, {1}, 3}});
  fixed.column_lower = fixed.column_upper = {2};
  EXPECT_TRUE(reaches(solved(fixed), 10));
  fixed.column_lower = fixed.column_upper = {4};
  EXPECT_EQ(solved(fixed).status, "infeasible");
}

TEST(Optimizer, TellsRedundantRowsFromContradictoryOnes) {
  EXPECT_TRUE(reaches(solved(small_program({1, 2}, {{4, {1, 1}, 4}, {8, {2, 2}, 8}})), 4));
  EXPECT_EQ(solved(small_program({1, 2}, {{4, {1, 1}, 4}, {8.001, {2, 2}, 8.001}})).status,
            "infeasible");
}

TEST(Optimizer, CallsAProgramUnboundedOnlyIfItIsFeasible) {
  EXPECT_EQ(solved(small_program({-1, 0}, {{-infinity, {1, -1}, 1}})).status, "unbounded");
  EXPECT_EQ(
      solved(small_program({-1, -1}, {{1, {1, -1}, infinity}, {1, {-1, 1}, infinity}})).status,
      "infeasible");
  const Program open = small_program({-1, -1}, {{-infinity, {1, -1}, 1}});
  EXPECT_EQ(solved(with_quadratic(open, {{0, 0, 1}})).status, "unbounded");
  EXPECT_TRUE(reaches(solved(with_quadratic(open, {{0, 0, 1}, {1, 1, 1}})), -1));
}

TEST(Optimizer, CallsCrossedBoundsInfeasible) {
  Program program = workshop();
  program.column_upper[0] = -1;
  EXPECT_EQ(solved(program).status, "infeasible");
}

TEST(Optimizer, RefusesANonconvexObjective) {
  const Program saddle = with_quadratic(workshop(), {{1, 0, 1}});
  const Outcome outcome = try_simulation(platform("ideal"), {}, [&](sim::Multicomputer& cube) {
    return solve_program(saddle, {.system = {"augmented"}}, cube).x;
  });
  EXPECT_THAT(outcome.error, testing::HasSubstr("nonconvex"));
}

TEST(Optimizer, ChecksTheLastSolveAtTheIterationLimit) {
  Random random(2);
  const Answer answer =
      solved(planted_optimum(20, 30, true, random).program, 4, {{.max_iterations = 2}});
  EXPECT_EQ(answer.status, "iteration-limit");
  EXPECT_EQ(answer.iterations, 2);
}

TEST(Optimizer, WorksWithOtherFactorizationsAndSolvers) {
  Random random(3);
  const Stages stages{.ordering = {"amd"},
                      .mapping = {"wrap"},
                      .factor = {"fan-out"},
                      .forward = {"ebfs"},
                      .backward = {"ebbs"}};
  for (const bool quadratic : {false, true}) {
    const Planted problem = planted_optimum(25, 40, quadratic, random);
    EXPECT_TRUE(reaches(solved(problem.program, 4, {.stages = stages}), problem.optimum));
  }
}

TEST(Optimizer, ChargesAProductAsTheThesisCountsIt) {
  const sim::Platform machine = platform("ipsc2");
  const std::vector<double> found = simulate(machine, {}, [](sim::Multicomputer& cube) {
    solve_program(workshop(), {{.as_published = true, .max_iterations = 2}}, cube);
    sim::Record record = cube.record();
    const auto phase = [&](const char* name) { return record.phases[record.phase_index(name)]; };
    return std::vector<double>{phase("matvec").busy / phase("matvec").calls,
                               1.0 * phase("factor").calls, 1.0 * phase("forward").calls};
  });
  // 4 entries, a loop for each of 3 rows and one around them, and 2 + 3 words moved.
  const sim::Prices& price = machine.machine().prices;
  EXPECT_NEAR(found[0], 4 * price.indexed_multiply_add + 4 * price.loop_setup + 5 * price.word_copy,
              1e-8);
  // The starting point and each iteration take one factorization and two solves.
  EXPECT_EQ(found[1], 3);
  EXPECT_EQ(found[2], 6);
}

RC_GTEST_PROP(Optimizer, ReachesAPlantedOptimum, (std::uint32_t seed, bool quadratic)) {
  Random random(seed);
  const Planted problem =
      planted_optimum(1 + random.below(15), 1 + random.below(25), quadratic, random);
  RC_ASSERT(reaches(solved(problem.program, 1 + random.below(4)), problem.optimum));
}

RC_GTEST_PROP(Optimizer, IsNotMisledByOrderOrUnits, (std::uint32_t seed)) {
  Random random(seed);
  const Planted problem = disguised(
      planted_optimum(1 + random.below(15), 1 + random.below(25), false, random), 3, random);
  const Answer answer = solved(problem.program, 1);
  RC_ASSERT(answer.status == "optimal");
  RC_ASSERT(is_optimum(problem, answer.objective));
}

// SPARSECUBE_PLANTED=5000 makes this the long run of docs/interior-point.md.
TEST(Optimizer, GivesNoWrongVerdictOnAwkwardPrograms) {
  const char* asked = std::getenv("SPARSECUBE_PLANTED");
  const int count = asked == nullptr ? 150 : std::stoi(asked);
  int decided = 0;
  for (int seed = 0; seed < count; ++seed) {
    Random random(seed);
    std::string traits;
    const Planted problem = planted_awkward(random, traits);
    const Answer answer = solved(problem.program, std::array{1, 1, 1, 4, 1, 1, 7}[seed % 7]);
    if (answer.status == "unchecked" || answer.status == "iteration-limit") continue;
    ++decided;
    EXPECT_EQ(answer.status, name_of(problem.status)) << "seed " << seed << ":" << traits;
    EXPECT_TRUE(answer.status != "optimal" || is_optimum(problem, answer.objective))
        << "seed " << seed << ":" << traits << ": " << answer.objective << " for "
        << problem.optimum;
  }
  std::cout << decided << " of " << count << " were decided.\n";
  EXPECT_GE(decided, 0.97 * count);
}

}  // namespace
}  // namespace sparsecube::test
