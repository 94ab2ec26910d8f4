#include "algorithms/optimize/check/verification.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "algorithms/optimize/passes/standard_form.hpp"
#include "algorithms/optimize/systems/distribution.hpp"
#include "tests/algorithms/optimize/programs.hpp"

namespace sparsecube::test {
namespace {

using Values = std::vector<double>;

TEST(Verification, AcceptsAnOptimumWithItsDuals) {
  EXPECT_LT(optimality_of(workshop(), Values{2, 6}, Values{0, 1.5, 1}).error(), 1e-15);
}

TEST(Verification, NamesWhatIsWrongWithAPoint) {
  const Values duals{0, 1.5, 1};
  EXPECT_NEAR(optimality_of(workshop(), Values{4, 3}, duals).gap, 9.0 / 27, 1e-4);
  EXPECT_NEAR(optimality_of(workshop(), Values{3, 6}, duals).primal_residual, 3.0 / 39, 1e-3);
  EXPECT_GT(optimality_of(workshop(), Values{-1, 6}, duals).primal_residual, 0.01);
  EXPECT_GT(optimality_of(workshop(), Values{0, 0}, Values{0, 0, 0}).dual_residual, 0.5);
  EXPECT_EQ(optimality_of(workshop(), Values{NAN, 6}, duals).error(), infinity);
  EXPECT_EQ(optimality_of(workshop(), Values{2, 6}, Values{0, NAN, 1}).error(), infinity);
}

TEST(Verification, LetsNoLargeRowExcuseASmallOne) {
  const Program program = small_program(
      {0, 0}, {{1.01, {1, 0}, infinity}, {-infinity, {1, 0}, 1}, {1e12, {0, 1}, infinity}});
  EXPECT_GT(primal_violation(program, Values{1.005, 1e12}), 1e-3);
}

TEST(Verification, LetsNoLargeCostExcuseASmallOne) {
  const Program program = small_program({1e12, -1e-3}, {});
  EXPECT_GT(optimality_of(program, Values{0, 5}, Values{}).error(), 0.1);
}

TEST(Verification, AcceptsOnlyWeightsThatContradict) {
  const Program program = small_program({0, 0}, {{3, {1, 1}, infinity}, {-infinity, {1, 1}, 2}});
  EXPECT_EQ(farkas_flaw(program, Values{1, -1}), 0);
  EXPECT_GT(farkas_flaw(program, Values{1, 0}), 0.5);
  EXPECT_EQ(farkas_flaw(program, Values{-1, 1}), infinity);
  EXPECT_EQ(farkas_flaw(program, Values{0, 0}), infinity);
}

TEST(Verification, TakesNoLargeOptimumForAContradiction) {
  EXPECT_GT(farkas_flaw(small_program({1, 2}, {{1e12, {1, 1}, infinity}}), Values{1}), 0.1);
  EXPECT_GT(farkas_flaw(small_program({1}, {{1, {1e-20}, infinity}}), Values{1}), 0.1);
}

TEST(Verification, AcceptsOnlyRaysThatNothingStops) {
  const Program program = small_program({-1, 0}, {{-infinity, {1, -1}, 1}});
  EXPECT_EQ(ray_flaw(program, Values{1, 1}), 0);
  EXPECT_EQ(ray_flaw(program, Values{1, 0}), 1);
  EXPECT_EQ(ray_flaw(program, Values{0, 1}), infinity);
  EXPECT_EQ(ray_flaw(with_quadratic(program, {{1, 1, 1e-20}}), Values{1, 1}), 1);
  const Program stray = small_program({-1, -1}, {{-infinity, {1, 1e-17}, 1}});
  EXPECT_EQ(ray_flaw(stray, Values{0, 1}), 1);
}

TEST(Convexity, FollowsTheEigenvaluesAndTheSense) {
  const Program linear = small_program({0, 0}, {});
  EXPECT_TRUE(is_convex(with_quadratic(linear, {{0, 0, 1}, {1, 0, -1}, {1, 1, 1}})));
  EXPECT_FALSE(is_convex(with_quadratic(linear, {{0, 0, 1}, {1, 0, 1.000001}, {1, 1, 1}})));
  EXPECT_FALSE(is_convex(with_quadratic(linear, {{0, 0, 1}, {1, 0, 1e-9}})));
  Program concave = with_quadratic(linear, {{0, 0, -1e-12}});
  EXPECT_FALSE(is_convex(concave));
  concave.maximize = true;
  EXPECT_TRUE(is_convex(concave));
}

TEST(BinPacking, GivesTheLongestListToTheLightestBinWithRoom) {
  Lists lists;
  for (const int size : {1, 9, 1, 1, 1, 1}) {
    lists.indices.resize(lists.indices.size() + size);
    lists.end_list();
  }
  // A bin holds 6 / 2 + 1 lists, so the last short one must join the long one.
  EXPECT_THAT(pack_bins(lists, 2).owner, testing::ElementsAre(1, 0, 1, 1, 1, 0));
}

TEST(StandardForm, KeepsFixedColumnsOnlyAsGiven) {
  Program program = workshop();
  program.column_lower[0] = program.column_upper[0] = 2;
  EXPECT_EQ(standard_form(program, true).program.matrix, program.matrix);
  const StandardForm form = standard_form(program, false);
  EXPECT_THAT(form.original_column, testing::ElementsAre(1));
  EXPECT_EQ(form.program.row_upper[2], 12 * form.scales.rows[2]);
  EXPECT_EQ(form.program.constant, 6 * form.scales.objective);
}

}  // namespace
}  // namespace sparsecube::test
