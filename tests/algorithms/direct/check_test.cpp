#include "algorithms/direct/check.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cmath>
#include <numbers>

#include "algorithms/factor/methods.hpp"
#include "algorithms/solve/solver.hpp"
#include "tests/algorithms/supernodal/examples.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// All that a run has to say: its error, or the check's fault or warning. `add_rows` may add
/// algorithms, which last only for this run.
std::string verdict_on(
    const SymmetricMatrix& a, const Stages& stages, const sim::RunOptions& options,
    const std::function<void()>& add_rows = [] {}) {
  static const sim::Platform platform = test::platform("ipsc2");
  const auto run = [&](sim::Multicomputer& computer) {
    add_rows();
    const std::vector<double> b = test::varied_vector(a.order());
    const CholeskyOutcome outcome = solve_by_cholesky(a, b, stages, computer);
    const auto [fault, warning] =
        options.skip_arithmetic ? Remarks{} : check_cholesky(a, b, outcome).remarks;
    if (!fault.empty()) throw RunError(fault);
    if (!warning.empty()) throw RunError("warning: " + warning);
    return std::vector<double>{};
  };
  return test::try_simulation(platform, options, run).error;
}

std::function<void()> add_factorization(const FactorStep& step) {
  return [step] {
    factorizations().add(
        {.name = "mine", .prepare = [step](auto&&...) { return FactorPrograms{step}; }});
  };
}

/// A grid's Laplacian with random weights, `ground` more on the first diagonal entry, and each row
/// and column scaled by up to `decades` either way.
SymmetricMatrix scaled_laplacian(Index side, double ground, double decades, Count seed) {
  Random random(seed);
  std::vector<Entry> entries{{0, 0, ground}};
  for (Index j = 0; j < side * side; ++j) {
    for (const Index step : {1, side}) {
      if (j / step % side + 1 == side) continue;
      const double weight = random.uniform(0.1, 3);
      entries.insert(entries.end(),
                     {{j + step, j, -weight}, {j, j, weight}, {j + step, j + step, weight}});
    }
  }
  std::vector<double> scale(static_cast<std::size_t>(side) * side);
  for (double& factor : scale) factor = std::pow(10, random.uniform(-decades, decades));
  for (Entry& entry : entries) entry.value *= scale[entry.row] * scale[entry.column];
  return {assemble(side * side, side * side, entries)};
}

TEST(Check, CallsAFloatingLaplacianSingularAndAGroundedOneSound) {
  EXPECT_TRUE(rc::check([] {
    const Index side = *rc::gen::element(2, 3, 12);
    const double decades = *rc::gen::element(0.0, 3.0, 60.0);
    const Count seed = *rc::gen::inRange(0, 1000);
    const Stages stages{.ordering = {*rc::gen::element("mmd", "natural", "metis")},
                        .factor = {*rc::gen::elementOf(factorizations().names())}};
    const sim::RunOptions options{.nodes = *rc::gen::element(1, 4, 7)};
    const std::string floating =
        verdict_on(scaled_laplacian(side, 0, decades, seed), stages, options);
    RC_ASSERT(floating.find("is singular") != std::string::npos);
    RC_ASSERT(verdict_on(scaled_laplacian(side, 1, decades, seed), stages, options) == "");
  }));
}

TEST(Check, WarnsOfANearlySingularMatrix) {
  EXPECT_THAT(verdict_on(scaled_laplacian(3, 4e-12, 0, 1), {}, {.nodes = 2}),
              HasSubstr("warning: the matrix is nearly singular"));
}

TEST(Check, TellsASingularMatrixFromAnIndefiniteOne) {
  const auto verdict = [](const std::vector<Entry>& entries) {
    return verdict_on({assemble(2, 2, entries)}, {}, {.nodes = 2});
  };
  EXPECT_THAT(verdict({{0, 0, 1}, {1, 0, 1}, {1, 1, 1}}), HasSubstr("singular"));
  EXPECT_THAT(verdict({{0, 0, 1}}), HasSubstr("singular"));
  const auto indefinite = AllOf(HasSubstr("not positive definite"), Not(HasSubstr("singular")));
  EXPECT_THAT(verdict({{0, 0, 1}, {1, 0, 2}, {1, 1, 1}}), indefinite);
  EXPECT_THAT(verdict({{0, 0, 1}, {1, 0, 1}}), indefinite);
}

TEST(Check, EstimatesTheConditionOfTheSecondDifference) {
  constexpr Index order = 500;
  std::vector<Entry> entries{{0, 0, 2}};
  for (Index j = 1; j < order; ++j) entries.insert(entries.end(), {{j, j - 1, -1}, {j, j, 2}});
  const double exact = std::pow(std::tan(std::numbers::pi / 2 / (order + 1)), -2);
  EXPECT_THAT(estimate_condition({assemble(order, order, entries)}) / exact,
              AllOf(testing::Gt(0.2), testing::Lt(1.001)));
}

TEST(Check, NamesTheFirstWrongColumn) {
  const auto spoil = [](sim::Node& node, LocalFactor& factor) {
    fan_in(node, factor);
    for (Index c = 0; c < factor.columns(); ++c) {
      const Index j = factor.share().columns[c];
      if (j >= 10) factor.column(c).back() += j == 10 ? 1e-6 : 0.1;
    }
  };
  EXPECT_THAT(verdict_on(test::cube_matrix(3), {.mapping = {"wrap"}, .factor = {"mine"}},
                         {.nodes = 4}, add_factorization(spoil)),
              AllOf(HasSubstr("first wrong column is 11 "), HasSubstr("node 2")));
}

TEST(Check, DoesNotBlameASoundMatrixForAFactorizationsPivot) {
  const auto spoil = [](sim::Node& node, LocalFactor& factor) {
    factor.column(5)[0] = 0;
    fan_in(node, factor);
  };
  EXPECT_THAT(verdict_on(test::cube_matrix(3), {.ordering = {"natural"}, .factor = {"mine"}}, {},
                         add_factorization(spoil)),
              AllOf(HasSubstr(R"("mine" is wrong)"), HasSubstr("pivot of column 6 ")));
}

TEST(Charges, MustCoverTheArithmeticOfAFactorization) {
  // A full matrix of order 4 takes 10 multiply-adds and 6 divisions.
  const auto verdict = [](Count multiply_adds, int nodes) {
    const auto pretend = [=](sim::Node& node, LocalFactor& /*factor*/) {
      node.enter_phase("mine");
      node.charge({.index_steps = 1000});
      if (node.id() == 0) node.charge({.indexed_multiply_adds = multiply_adds});
      if (node.id() == nodes - 1) node.charge({.divides = 6});
    };
    return verdict_on(test::random_matrix(4, 1, 0), {.factor = {"mine"}},
                      {.nodes = nodes, .skip_arithmetic = true}, add_factorization(pretend));
  };
  for (const int nodes : {1, 3}) {
    EXPECT_EQ(verdict(10, nodes), "");
    EXPECT_THAT(verdict(9, nodes),
                AllOf(HasSubstr(R"("mine" was charged for 15 )"), HasSubstr("at least 16")));
  }
}

TEST(Charges, CannotBeTakenBack) {
  const auto refund = [](sim::Node& node, LocalFactor& factor) {
    fan_in(node, factor);
    node.charge({.index_steps = -1000});
  };
  EXPECT_THAT(verdict_on(test::random_matrix(4, 1, 0), {.factor = {"mine"}}, {.nodes = 2},
                         add_factorization(refund)),
              HasSubstr("charged a negative amount"));
}

TEST(Charges, MustCoverTheArithmeticOfASolver) {
  const auto add_idle_solver = [] {
    const auto prepare = [](const Layout&, const Options&) -> SolveStep {
      return [](auto&&...) {};
    };
    backward_solvers().add({.name = "idle", .prepare = prepare});
  };
  EXPECT_THAT(
      verdict_on(test::random_matrix(4, 1, 0), {.backward = {"idle"}}, {.nodes = 2},
                 add_idle_solver),
      AllOf(HasSubstr(R"(backward solver "idle" was charged for 0 )"), HasSubstr("at least 10")));
}

}  // namespace
}  // namespace sparsecube
