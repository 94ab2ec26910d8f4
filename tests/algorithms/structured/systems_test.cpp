#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cmath>

#include "algorithms/dense/dense_cholesky.hpp"
#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/optimizer.hpp"
#include "algorithms/optimize/systems/system.hpp"
#include "tests/algorithms/structured/programs.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/paths.hpp"

namespace sparsecube::test {
namespace {

using Values = std::vector<double>;

Values random_values(Index count, double low, double high, Random& random) {
  Values values(count);
  for (double& value : values) value = random.uniform(low, high);
  return values;
}

Values own_part(const Values& whole, const Ownership& owners, int node) {
  Values part;
  for (const Index k : owners.of_node[node]) part.push_back(whole[k]);
  return part;
}

double largest_difference(const Values& a, const Values& b) {
  double largest = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    const double difference = std::abs(a[k] - b[k]);
    if (!(difference <= largest)) largest = std::isnan(difference) ? infinity : difference;
  }
  return largest;
}

/// Plants a solution of the Newton equations, with the host's products. Returns each node's largest
/// error in its solution and in its own products.
Values newton_errors(const std::string& system, const Program& program, bool as_published,
                     sim::Multicomputer& computer) {
  Random random(1);
  const Values h = random_values(program.columns(), 0.1, 10, random);
  const Values diagonal = random_values(program.rows(), 0.1, 1, random);
  const Values dx = random_values(program.columns(), -1, 1, random);
  const Values dy = random_values(program.rows(), -1, 1, random);
  const Values a_dx = multiply(program.matrix, dx);
  const Values at_dy = multiply_transposed(program.matrix, dy);
  const Values q_dx = program.is_quadratic() ? multiply(program.quadratic, dx) : Values(dx.size());
  Values f = at_dy;
  Values g = a_dx;
  for (Index j = 0; j < length(f); ++j) f[j] -= q_dx[j] + h[j] * dx[j];
  for (Index i = 0; i < length(g); ++i) g[i] += diagonal[i] * dy[i];

  const Stages stages;
  const AnalysisHooks hooks;
  const PreparedSystem prepared = systems().at(system).prepare(
      {program, stages, computer, hooks, {.replace = true}, as_published}, {});
  Values errors;
  for (const sim::Payload& result : computer.run([&](sim::Node& node) {
         const auto of_rows = [&](const Values& whole) {
           return own_part(whole, prepared.distribution->rows, node.id());
         };
         const auto of_columns = [&](const Values& whole) {
           return own_part(whole, prepared.distribution->columns, node.id());
         };
         const std::unique_ptr<Products> products = prepared.products(node);
         const std::unique_ptr<NewtonSolver> solver = prepared.solver(node, *products);
         Values x = of_columns(f);
         Values y = of_rows(g);
         solver->factorize(of_columns(Values(h.size(), 1)), of_rows(diagonal));
         solver->factorize(of_columns(h), of_rows(diagonal));
         solver->solve(x, y);
         Values found{largest_difference(x, of_columns(dx)), largest_difference(y, of_rows(dy))};
         products->multiply(of_columns(dx), y);
         found.push_back(largest_difference(y, of_rows(a_dx)));
         products->multiply_transposed(of_rows(dy), x);
         found.push_back(largest_difference(x, of_columns(at_dy)));
         products->multiply_quadratic(of_columns(dx), x);
         found.push_back(largest_difference(x, of_columns(q_dx)));
         return sim::Payload{.reals = found};
       })) {
    errors.insert(errors.end(), result.reals.begin(), result.reals.end());
  }
  return errors;
}

double newton_error(const std::string& system, const Program& program, int nodes,
                    bool as_published = false) {
  const Values errors = simulate(
      platform("ipsc2"), {.nodes = nodes},
      [&](sim::Multicomputer& cube) { return newton_errors(system, program, as_published, cube); });
  return *std::max_element(errors.begin(), errors.end());
}

RC_GTEST_PROP(BlockAngular, SolvesTheNewtonEquationsOnAnyNumberOfNodes, (std::uint16_t seed)) {
  const bool as_published = seed % 2 == 1;
  RC_ASSERT(newton_error("block-angular", random_blocks(seed, true), 1 + seed % 11, as_published) <
            1e-9);
}

TEST(BlockAngular, SolvesWithASchurComplementOfSeveralPanels) {
  for (const int nodes : {1, 3, 32}) {
    EXPECT_LT(newton_error("block-angular", multicommodity(3, 20, 70, 61), nodes), 1e-9);
  }
}

RC_GTEST_PROP(Nested, SolvesTheNewtonEquationsOverAnyTree, (std::uint16_t seed)) {
  RC_ASSERT(newton_error("nested", random_blocks(seed, false), 1 + seed % 11) < 1e-9);
}

TEST(Nested, SharesSeveralLevelsWhenNodesOutnumberBranches) {
  EXPECT_LT(newton_error("nested", alm(4, 2, 3), 7), 1e-9);
}

struct Solved {
  double objective = 0;  ///< not a number unless the answer is a checked optimum
  double time_per_iteration = 0;
};

Solved solved(const Program& program, const std::string& system, int nodes,
              const std::string& machine = "sequent-s81") {
  const Values figures = simulate(
      platform(machine), {.nodes = nodes, .align_phases = false}, [&](sim::Multicomputer& cube) {
        OptimizerSettings settings;
        settings.system = {system};
        const Optimization answer = solve_program(program, settings, cube);
        const bool optimal = answer.checked && answer.status == Status::optimal;
        return Values{optimal ? objective_at(program, answer.x) : std::nan(""),
                      answer.loop_time / answer.iterations};
      });
  return {figures[0], figures[1]};
}

TEST(BlockAngular, FindsTheOptimumOfTheNormalEquations) {
  const Program program = multicommodity(5, 20, 60, 45);
  const double optimum = solved(program, "normal", 1).objective;
  for (const int nodes : {1, 2, 5, 8}) {
    EXPECT_NEAR(solved(program, "block-angular", nodes, "ipsc2").objective / optimum, 1, 1e-7);
  }
  EXPECT_NEAR(solved(program, "nested", 3).objective / optimum, 1, 1e-7);
  EXPECT_LT(solved(multicommodity(5, 20, 60, 0), "block-angular", 3).objective, 0.99 * optimum);
}

TEST(BlockAngular, SolvesPds02FromItsPlainFile) {
  REQUIRE_DATA();
  const Program pds = load_problem({"kennington/pds-02"}, {}, 0).program.value();
  EXPECT_NEAR(solved(pds, "block-angular", 11).objective / 28857862010.0, 1, 1e-7);
}

TEST(BlockAngular, GainsMostWhereTheNodesDivideTheBlocks) {
  const Program program = multicommodity(6, 40, 80, 30);
  const auto time = [&](int nodes) {
    return solved(program, "block-angular", nodes).time_per_iteration;
  };
  const double on_five = time(5);
  EXPECT_LT(time(3) / on_five, 1.1);
  EXPECT_GT(on_five / time(6), 1.5);
}

TEST(Nested, AgreesWithTheAugmentedSystem) {
  for (const Program& program : {alm(1, 1, 2), alm(3, 4, 5), alm(5, 2, 3)}) {
    const double optimum = solved(program, "augmented", 2).objective;
    for (const int nodes : {1, 2, 4, 7}) {
      EXPECT_NEAR(solved(program, "nested", nodes, "xeon-mp").objective / optimum, 1, 1e-7);
    }
  }
}

TEST(DenseCholesky, TakesTheTimeOfItsOperationsOnOneNode) {
  constexpr Index n = 20;
  const sim::Platform sequent = platform("sequent-s81");
  const Values time = simulate(sequent, {}, [](sim::Multicomputer& computer) {
    computer.run([](sim::Node& node) {
      node.enter_phase("factor");
      PackedTriangle identity(n);
      for (Index j = 0; j < n; ++j) identity.column(j)[0] = 1;
      DenseCholesky(node, n, DenseCholesky::Solves::on_one_node)
          .factorize(identity, [](double pivot, double) { return std::sqrt(pivot); });
      return sim::Payload{};
    });
    return Values{computer.record().time};
  });
  EXPECT_NEAR(time[0],
              sequent.machine().prices.of({.dense_multiply_adds = (n * n * n - n) / 6,
                                           .divides = n * (n - 1) / 2,
                                           .square_roots = n,
                                           .word_copies = n * (n + 1) / 2,
                                           .loop_setups = n * (n + 3) / 2}),
              1e-12);
}

}  // namespace
}  // namespace sparsecube::test
