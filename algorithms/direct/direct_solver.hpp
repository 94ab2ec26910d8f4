#pragma once

#include <span>

#include "algorithms/factor/factorization.hpp"
#include "algorithms/solve/solver.hpp"

namespace sparsecube {

/// The chosen factorization and triangular solvers, joined into node programs that enter their own
/// phases. The host makes one, and all nodes call it together, each with its own columns.
class DirectSolver {
 public:
  /// The layout must outlive the solver.
  DirectSolver(const Layout& layout, const Stages& stages);

  /// Factors the matrix that `factor.values` hold.
  void factorize(sim::Node& node, LocalFactor& factor) const;
  /// Overwrites the right-hand side, given for the node's own columns, with the solution.
  void solve(sim::Node& node, const LocalFactor& factor, std::span<double> x) const;

 private:
  FactorPrograms programs_;
  SolveStep forward_;
  SolveStep backward_;
};

}  // namespace sparsecube
