#pragma once

#include <span>
#include <string>

#include "algorithms/direct/cholesky.hpp"
#include "algorithms/sparse/condition.hpp"

namespace sparsecube {

/// The verdict on a factor and a solution. It rests on the matrix and on CHOLMOD's factor alone.
struct CholeskyCheck {
  double residual = 0;  ///< the backward error
  FactorComparison factor;
  Remarks remarks;
};

CholeskyCheck check_cholesky(const SymmetricMatrix& a, std::span<const double> b,
                             const CholeskyOutcome& outcome);

/// Rewrites the error of a PivotRule, to say whether the matrix is singular or indefinite, or the
/// factorization is wrong. `permuted` is in elimination order.
std::string explain_bad_pivot(const SymmetricMatrix& permuted, std::string_view error,
                              const std::string& factorization);

}  // namespace sparsecube
