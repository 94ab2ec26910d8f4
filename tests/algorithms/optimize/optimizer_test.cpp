#include "algorithms/optimize/optimizer.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>

#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/entries.hpp"
#include "algorithms/random.hpp"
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

/// A program built around a point and multipliers that meet the conditions for an optimum.
struct Planted {
  Program program;
  double optimum = 0;
};

/// Appends bounds of a random kind around `value`, and returns a multiplier that suits them.
double plant_bounds(double value, std::vector<double>& lower, std::vector<double>& upper,
                    Random& random) {
  const auto distance = [&] {
    return std::array{0.0, random.uniform(1, 5), infinity}[random.below(3)];
  };
  lower.push_back(value - distance());
  upper.push_back(value + distance());
  return (lower.back() == value ? random.uniform() : 0) -
         (upper.back() == value ? random.uniform() : 0);
}

Planted planted(Index rows, Index columns, bool quadratic, Random& random) {
  std::vector<Entry> entries;
  for (Index k = 0; k < rows * columns; ++k) {
    if (random.below(4) == 0)
      entries.push_back({k % rows, k / rows, random.uniform(0.2, 2) * (k % 3 - 1.5)});
  }
  Program program{.matrix = assemble(rows, columns, entries), .constant = 7};
  std::vector<double> x(columns);
  for (double& value : x) value = random.uniform(-3, 3);
  std::vector<double> y;
  for (const double activity : multiply(program.matrix, x)) {
    y.push_back(plant_bounds(activity, program.row_lower, program.row_upper, random));
  }
  program.objective = multiply_transposed(program.matrix, y);
  for (Index j = 0; j < columns; ++j) {
    program.objective[j] += plant_bounds(x[j], program.column_lower, program.column_upper, random);
  }
  if (quadratic) {
    std::vector<Entry> factor;
    factor.reserve(columns);
    for (Index k = 0; k < columns; ++k)
      factor.push_back({random.below(columns), k / 2, random.uniform(1, 2)});
    program.quadratic = normal_matrix(assemble(columns, columns, factor), 0);
    const std::vector<double> slope = multiply(program.quadratic, x);
    for (Index j = 0; j < columns; ++j) program.objective[j] -= slope[j];
  }
  const double optimum = objective_at(program, x);
  return {std::move(program), optimum};
}

/// The same linear program, with its rows and columns shuffled and in other units.
Program disguised(const Program& program, Random& random) {
  const auto draw = [&](Index count) {
    std::pair<Permutation, std::vector<double>> drawn{identity_permutation(count), {}};
    random.shuffle(drawn.first);
    for (Index k = 0; k < count; ++k) drawn.second.push_back(std::pow(10, random.uniform(-3, 3)));
    return drawn;
  };
  const auto rows = draw(program.rows());
  const auto columns = draw(program.columns());
  Program other = program;
  std::vector<Entry> entries;
  for_each_entry(program.matrix, [&](Index i, Index j, double value) {
    entries.push_back(
        {rows.first[i], columns.first[j], value * rows.second[i] * columns.second[j]});
  });
  other.matrix = assemble(program.rows(), program.columns(), entries);
  for (Index i = 0; i < program.rows(); ++i) {
    other.row_lower[rows.first[i]] = program.row_lower[i] * rows.second[i];
    other.row_upper[rows.first[i]] = program.row_upper[i] * rows.second[i];
  }
  for (Index j = 0; j < program.columns(); ++j) {
    other.objective[columns.first[j]] = program.objective[j] * columns.second[j];
    other.column_lower[columns.first[j]] = program.column_lower[j] / columns.second[j];
    other.column_upper[columns.first[j]] = program.column_upper[j] / columns.second[j];
  }
  return other;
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
  const Planted problem = planted(30, 60, false, random);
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
  const Answer answer = solved(planted(20, 30, true, random).program, 4, {{.max_iterations = 2}});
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
    const Planted problem = planted(25, 40, quadratic, random);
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
  const Planted problem = planted(1 + random.below(15), 1 + random.below(25), quadratic, random);
  RC_ASSERT(reaches(solved(problem.program, 1 + random.below(4)), problem.optimum));
}

RC_GTEST_PROP(Optimizer, IsNotMisledByOrderOrUnits, (std::uint32_t seed)) {
  Random random(seed);
  const Planted problem = planted(1 + random.below(15), 1 + random.below(25), false, random);
  const Answer answer = solved(disguised(problem.program, random), 1);
  RC_LOG() << answer.status << ", off by " << answer.objective - problem.optimum << " of "
           << problem.optimum;
  RC_ASSERT(reaches(answer, problem.optimum));
}

}  // namespace
}  // namespace sparsecube::test
