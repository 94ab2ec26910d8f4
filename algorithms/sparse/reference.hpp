#pragma once

#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

/// What a parallel factorization and solution are checked against.
namespace sparsecube {

/// A Cholesky factor on the host. Each column's values are its diagonal entry, then one for each
/// row of `pattern`.
struct FactorView {
  const Lists& pattern;
  std::vector<std::span<const double>> columns;
};

struct FactorComparison {
  /// The largest difference between two entries, each scaled by the root of its row's diagonal
  /// entry in the matrix, which bounds it. Infinite if CHOLMOD finds the matrix indefinite.
  double difference = 0;
  /// The most that rounding explains, which grows as pivots cancel.
  double tolerance = 0;
  /// The first column with a difference beyond that, if there is one.
  Index first_wrong_column = 0;
  double condition = 0;  ///< as from `estimate_condition`

  bool agrees() const { return difference <= tolerance; }
};

/// Compares a factor with CHOLMOD's. `a` is in elimination order.
FactorComparison compare_with_cholmod(const SymmetricMatrix& a, const FactorView& factor);

/// The condition number of the matrix scaled to a unit diagonal, which is what bounds the errors of
/// a Cholesky factorization. Infinite unless CHOLMOD finds it positive definite. `a` is in
/// elimination order.
double estimate_condition(const SymmetricMatrix& a);

/// ‖b - Ax‖ / (‖A‖ ‖x‖ + ‖b‖) in the infinity norm, and infinite if x is not finite.
double backward_error(const SymmetricMatrix& a, std::span<const double> x,
                      std::span<const double> b);

}  // namespace sparsecube
