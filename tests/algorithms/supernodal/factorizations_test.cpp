// What every factorization of this folder must do, whatever it is combined with.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>

#include "tests/algorithms/supernodal/solving.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

using test::error_of;
using test::refactor_and_solve;
using testing::Each;
using testing::HasSubstr;
using testing::Lt;

/// Messages are so cheap here that even small supernodes are split.
sim::Platform quick_messages() { return test::platform("ipsc2", {.speed_scale = 0.02}); }

const std::vector<Choice>& variants() {
  static const std::vector<Choice> all = {
      {"supernodal"},
      {"supernodal", {{"relax", 0.0}, {"panel_width", 1.0}}},
      {"supernodal", {{"relax", 20.0}, {"panel_width", 7.0}}},
      {"supernodal", {{"across_subtrees", false}}},
      {"supernodal", {{"across_updates", false}}},
      {"supernodal", {{"within_supernodes", false}}},
      {"supernodal", {{"across_updates", false}, {"within_supernodes", false}}},
      {"supernodal", {{"across_subtrees", false}, {"across_updates", false}}},
      {"multifrontal"},
      {"multifrontal", {{"relax", 0.0}, {"panel_width", 1.0}}},
      {"multifrontal", {{"relax", 20.0}, {"panel_width", 7.0}}},
      {"tasks"},
      {"tasks", {{"tile", 3.0}, {"relax", 20.0}}},
      {"fan-both"},
      {"fan-both", {{"grid_rows", 5.0}}},
      {"fan-in"},
  };
  return all;
}

Stages on_blocks(const Choice& factor, const std::string& ordering = "mmd",
                 const std::string& mapping = "geist-ng") {
  return {.ordering = {ordering},
          .mapping = {mapping},
          .factor = factor,
          .forward = {"supernodal"},
          .backward = {"supernodal"}};
}

class EachVariant : public testing::TestWithParam<int> {
 protected:
  static const Choice& factor() { return variants()[GetParam()]; }
};

TEST_P(EachVariant, AgreesWithCholmodOnAnyNumberOfNodes) {
  for (const int nodes : {1, 3, 8, 21}) {
    const auto errors = test::simulate(quick_messages(), {.nodes = nodes}, [](auto& computer) {
      return std::vector{
          error_of(test::cube_matrix(6), on_blocks(factor()), computer),
          error_of(test::cube_matrix(6), on_blocks(factor(), "metis", "subtree-subcube"), computer),
          error_of(test::random_matrix(40, 1, 1), on_blocks(factor(), "natural", "block"),
                   computer),
          error_of(test::random_matrix(2, 1, 1), on_blocks(factor(), "amd", "wrap"), computer),
          error_of(test::random_matrix(5, 0, 1), on_blocks(factor()), computer)};
    });
    EXPECT_THAT(errors, Each(Lt(1e-13))) << nodes << " nodes";
  }
}

TEST_P(EachVariant, GoesWithTheColumnSolvers) {
  const auto errors = test::simulate(quick_messages(), {.nodes = 6}, [](auto& computer) {
    const SymmetricMatrix a = test::cube_matrix(5);
    return std::vector{error_of(a, {.factor = factor()}, computer),
                       error_of(a, {.factor = factor(), .forward = {"supernodal"}}, computer),
                       error_of(a, {.factor = factor(), .backward = {"supernodal"}}, computer)};
  });
  EXPECT_THAT(errors, Each(Lt(1e-13)));
}

TEST_P(EachVariant, RefactorsAQuasiDefiniteMatrix) {
  SymmetricMatrix a = test::random_matrix(90, 0.15, 2);
  std::vector<double> signs;
  for (Index j = 0; j < a.order(); ++j) {
    signs.push_back(j % 3 == 0 ? -1 : 1);
    a.lower.values[a.lower.pattern.pointers[j]] *= signs.back();
  }
  for (const int nodes : {1, 5}) {
    const auto errors = test::simulate(
        quick_messages(), {.nodes = nodes, .align_phases = false}, [&](auto& computer) {
          std::vector<double> found;
          for (const Stages& stages :
               {on_blocks(factor()), Stages{.factor = factor(), .forward = {"supernodal"}}}) {
            const auto x = refactor_and_solve(a, signs, {}, stages, computer);
            found.push_back(backward_error(a, x, test::varied_vector(a.order())));
          }
          return found;
        });
    EXPECT_THAT(errors, Each(Lt(1e-13))) << nodes << " nodes";
  }
}

TEST_P(EachVariant, TakesOutARowWhosePivotCancels) {
  constexpr Index order = 30;
  const SymmetricMatrix a = test::cancelling_matrix(order);
  const auto x = test::simulate(quick_messages(), {.nodes = 4}, [&](auto& computer) {
    return refactor_and_solve(a, {}, {.replace = true, .threshold = 1e-6},
                              on_blocks(factor(), "natural", "wrap"), computer);
  });
  EXPECT_NEAR(x.back(), 0, 1e-100);
  const std::vector<double> product = multiply(a, x);
  for (Index i = 0; i < order - 1; ++i)
    EXPECT_NEAR(product[i], test::varied_vector(order)[i], 1e-10);
}

TEST_P(EachVariant, NamesTheColumnOfABadPivot) {
  SymmetricMatrix a = test::cube_matrix(5);
  a.lower.values[a.lower.pattern.pointers[61]] = -1;
  const auto outcome = test::try_simulation(quick_messages(), {.nodes = 4}, [&](auto& computer) {
    return std::vector{error_of(a, on_blocks(factor()), computer)};
  });
  EXPECT_THAT(outcome.error, HasSubstr("not positive definite: the pivot of column 62 "));
}

TEST_P(EachVariant, TakesTheSameTimeWithoutArithmetic) {
  const auto measure = [](bool skip) {
    return test::simulate(quick_messages(), {.nodes = 8, .skip_arithmetic = skip},
                          [](sim::Multicomputer& computer) {
                            solve_by_cholesky(test::cube_matrix(7), test::varied_vector(343),
                                              on_blocks(factor()), computer);
                            std::vector<double> figures{computer.record().time,
                                                        double(computer.record().peak_node_bytes)};
                            for (const sim::PhaseAccount& phase : computer.record().phases)
                              figures.push_back(double(phase.bytes));
                            return figures;
                          });
  };
  EXPECT_EQ(measure(true), measure(false));
}

INSTANTIATE_TEST_SUITE_P(Factorizations, EachVariant, testing::Range(0, length(variants())));

TEST(Factorizations, HandleSupernodesWiderThanTheHostsSlices) {
  for (const int nodes : {1, 2}) {
    const auto errors =
        test::simulate(test::platform("ipsc2"), {.nodes = nodes}, [](auto& computer) {
          const SymmetricMatrix a = test::random_matrix(900, 0.015, 3);
          return std::vector{
              error_of(a, on_blocks({"supernodal"}), computer),
              error_of(a, on_blocks({"supernodal", {{"within_supernodes", false}}}), computer)};
        });
    EXPECT_THAT(errors, Each(Lt(1e-13)));
  }
}

RC_GTEST_PROP(Factorizations, SolveAnySystemWithAnyStages, ()) {
  const auto any = [](int least, int most) {
    return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
  };
  const SymmetricMatrix a =
      test::random_matrix(any(1, 90), std::pow(0.7, any(0, 12)), any(0, 1000));
  const Stages stages =
      on_blocks(variants()[any(0, length(variants()) - 1)],
                *rc::gen::element<std::string>("mmd", "natural", "amd", "metis"),
                *rc::gen::element<std::string>("geist-ng", "wrap", "block", "subtree-subcube",
                                               "proportional"));
  const auto error = test::simulate(quick_messages(), {.nodes = any(1, 40)}, [&](auto& computer) {
    return std::vector{error_of(a, stages, computer)};
  });
  RC_ASSERT(error[0] < 1e-13);
}

}  // namespace
}  // namespace sparsecube
