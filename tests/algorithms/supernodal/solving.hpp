#pragma once

#include "algorithms/direct/cholesky.hpp"
#include "algorithms/direct/direct_solver.hpp"
#include "tests/algorithms/supernodal/examples.hpp"

namespace sparsecube::test {

/// The larger of the factor's distance from CHOLMOD's and the solution's backward error.
inline double error_of(const SymmetricMatrix& a, const Stages& stages,
                       sim::Multicomputer& computer) {
  const std::vector<double> b = varied_vector(a.order());
  const CholeskyOutcome outcome = solve_by_cholesky(a, b, stages, computer);
  return std::max(compare_with_cholmod(outcome.permuted, outcome.factor()).difference,
                  backward_error(a, outcome.solution, b));
}

/// Factors a huge multiple of the matrix and then the matrix itself, in the same columns, as an
/// interior-point method would, and solves with the second factor.
inline std::vector<double> refactor_and_solve(const SymmetricMatrix& a,
                                              std::span<const double> signs,
                                              const PivotRule& pivots, const Stages& stages,
                                              sim::Multicomputer& computer) {
  const Layout layout = analyse(graph_of(a), stages, computer, {}, signs);
  const SymmetricMatrix permuted = permute(a, layout.ordering.order);
  const std::vector<double> b = varied_vector(a.order());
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

}  // namespace sparsecube::test
