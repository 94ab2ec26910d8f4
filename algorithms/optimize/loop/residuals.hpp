#pragma once

#include "algorithms/optimize/loop/local_program.hpp"
#include "algorithms/optimize/method.hpp"

namespace sparsecube {

/// What a point leaves of the conditions for an optimum. All nodes have the same scalars.
struct Residuals {
  Vector primal;  ///< b - A·x
  Vector dual;    ///< c + Q·x - Aᵀ·y - Σ sign·z
  Vector bound;   ///< sign·(x - value) - t
  double pairs = 0;
  double mu = 0;  ///< the mean of the pairs' products t·z
  double largest_x = 0;
  double largest_y = 0;
  Measures measures;
  /// The relative flaw of y as a proof that no point is feasible, and that of x as a ray along
  /// which the objective falls for ever. Infinite if they prove nothing.
  double farkas_flaw = infinity;
  double ray_flaw = infinity;

  double error() const { return measures.error(); }
};

/// Takes one product of each kind and one reduction, or two with the tests for certificates.
Residuals residuals_at(LocalProgram& program, const Point& point, const Method& method);

}  // namespace sparsecube
