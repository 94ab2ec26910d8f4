#pragma once

#include <vector>

#include "algorithms/direct/analysis.hpp"
#include "algorithms/sparse/reference.hpp"

namespace sparsecube {

/// What the nodes made of one system Ax = b.
struct CholeskyOutcome {
  Layout layout;
  SymmetricMatrix permuted;      ///< A in elimination order
  std::vector<double> solution;  ///< in the input's numbering
  /// For each node, the entries of its columns of the factor, end to end.
  std::vector<std::vector<double>> factor_values;

  FactorView factor() const;
};

/// Analyses, factors and solves with the given stages. Throws RunError, naming the column, if the
/// matrix is not positive definite. An empty `b` leaves out the solves.
CholeskyOutcome solve_by_cholesky(const SymmetricMatrix& a, std::span<const double> b,
                                  const Stages& stages, sim::Multicomputer& computer,
                                  const AnalysisHooks& hooks = {});

}  // namespace sparsecube
