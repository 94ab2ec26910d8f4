#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cmath>

#include "algorithms/optimize/optimizer.hpp"
#include "algorithms/random.hpp"
#include "tests/algorithms/optimize/programs.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube::test {
namespace {

constexpr Method dual_affine{.as_published = true, .dual_affine = true};

/// Rows and bounds of every kind around a feasible point, and costs that y = 1 prices.
Program mixed_program(Index rows, Index columns, Count seed) {
  Random random(seed);
  std::vector<Entry> entries;
  for (Index j = 0; j < columns; ++j) {
    for (Index i = 0; i < rows; ++i) {
      if (i == j % rows || random.below(5) == 0) entries.push_back({i, j, random.uniform(0.5, 2)});
    }
  }
  Program program{.matrix = assemble(rows, columns, entries)};
  program.objective = multiply_transposed(program.matrix, std::vector<double>(rows, 1));
  for (Index j = 0; j < columns; ++j) {
    program.objective[j] += j == 0 ? 0 : random.uniform(0.1, 1);
    program.column_lower.push_back(j == 0 ? -infinity : 0);
    program.column_upper.push_back(j % 3 == 1 ? 2 : infinity);
  }
  program.row_lower = program.row_upper = multiply(program.matrix, std::vector<double>(columns, 1));
  for (Index i = 0; i < rows; i += 2) program.row_upper[i] = infinity;
  return program;
}

/// Not a number unless the check has accepted it.
double optimum_by(const Program& program, int nodes, const OptimizerSettings& settings) {
  return simulate(platform("ncube2"), {.nodes = nodes, .align_phases = false}, [&](auto& cube) {
    const Optimization answer = solve_program(program, settings, cube);
    double objective = answer.checked && answer.status == Status::optimal ? 0 : std::nan("");
    for (Index j = 0; j < length(answer.x); ++j) objective += program.objective[j] * answer.x[j];
    return std::vector{objective};
  })[0];
}

TEST(GridSystem, FindsTheOptimumOfTheNormalSystemOnAnyNodes) {
  EXPECT_TRUE(rc::check([] {
    const Index rows = *rc::gen::element(1, 3, 12);
    const Program program = mixed_program(rows, 2 * rows + 1, *rc::gen::inRange(0, 1000));
    const Choice solver{*rc::gen::element("supernodal", "li-coleman")};
    const Stages stages{.factor = {*rc::gen::element("fan-in", "multifrontal")},
                        .forward = solver,
                        .backward = solver};
    const Method method = *rc::gen::arbitrary<bool>() ? dual_affine : Method{};
    const double found = optimum_by(program, *rc::gen::element(1, 2, 3, 4, 7, 8, 11),
                                    {method, {"normal-grid"}, stages});
    RC_ASSERT(std::abs(found / optimum_by(program, 1, {}) - 1) < 1e-6);
  }));
}

TEST(DualAffine, SolvesWithEitherSystemAndGivesNoVerdictWithoutAnOptimum) {
  for (const char* system : {"normal", "normal-grid"}) {
    EXPECT_NEAR(optimum_by(workshop(), 4, {dual_affine, {system}}), 36, 1e-6);
    for (const Program& program : {small_program({1}, {{-infinity, {1}, -1}}),
                                   small_program({-1, 0}, {{-infinity, {1, -1}, 1}})})
      EXPECT_TRUE(std::isnan(optimum_by(program, 2, {dual_affine, {system}})));
  }
}

TEST(DualAffine, TakesOneFactorizationOneSolveAndTwoProductsAnIteration) {
  const auto calls = simulate(platform("ncube2"), {.nodes = 4}, [](sim::Multicomputer& cube) {
    Method three = dual_affine;
    three.max_iterations = 3;
    solve_program(workshop(), {three, {"normal-grid"}}, cube);
    std::vector<double> counts;
    for (const sim::PhaseAccount& phase : cube.record().phases) {
      if (phase.name == "factor" || phase.name == "forward" || phase.name.starts_with("matvec"))
        counts.push_back(static_cast<double>(phase.calls));
    }
    return counts;
  });
  EXPECT_THAT(calls, testing::ElementsAre(3, 3, 3, 3));
}

}  // namespace
}  // namespace sparsecube::test
