// What every factorization of this folder must do, whatever it is combined with.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>

#include "algorithms/direct/cholesky.hpp"
#include "algorithms/direct/direct_solver.hpp"
#include "tests/algorithms/supernodal/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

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

/// The larger of the factor's distance from CHOLMOD's and the solution's backward error.
double error_of(const SymmetricMatrix& a, const Stages& stages, sim::Multicomputer& computer) {
  const std::vector<double> b = test::varied_vector(a.order());
  const CholeskyOutcome outcome = solve_by_cholesky(a, b, stages, computer);
  return std::max(compare_with_cholmod(outcome.permuted, outcome.factor()).difference,
                  backward_error(a, outcome.solution, b));
}

/// Factors a huge multiple of the matrix and then the matrix itself, in the same columns, as an
/// interior-point method would, and solves with the second factor.
std::vector<double> refactor_and_solve(const SymmetricMatrix& a, std::span<const double> signs,
                                       const PivotRule& pivots, const Stages& stages,
                                       sim::Multicomputer& computer) {
  const Layout layout = analyse(graph_of(a), stages, computer, {}, signs);
  const SymmetricMatrix permuted = permute(a, layout.ordering.order);
  const std::vector<double> b = test::varied_vector(a.order());
  const DirectSolver solver(layout, stages, computer.machine());
  const auto results = computer.run([&](sim::Node& node) {
    LocalFactor factor(node, layout);
    factor.pivots = pivots;
    for (const double scale : {3e20, 1.0}) {
      factor.load(permuted);
      for (double& value : factor.values) value *= scale;
      solver.factorize(node, factor);
    }
    std::vector<double> x;
    for (const Index j : factor.share().columns) x.push_back(b[layout.ordering.order[j]]);
    solver.solve(node, factor, x);
    return sim::Payload{.reals = x};
  });
  std::vector<double> x(a.order());
  for (Index j = 0; j < a.order(); ++j) {
    const int owner = layout.owner(j);
    x[layout.ordering.order[j]] = results[owner].reals[layout.shares[owner].local_column(j)];
  }
  return x;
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
  // All ones, with 1 more on the diagonal but only 1e-9 in the last two rows, which nearly agree.
  constexpr Index order = 30;
  std::vector<Entry> entries;
  for (Index j = 0; j < order; ++j) {
    for (Index i = j; i < order; ++i) entries.push_back({i, j, 1});
    entries.push_back({j, j, j < order - 2 ? 1 : 1e-9});
  }
  const SymmetricMatrix a{assemble(order, order, entries)};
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
