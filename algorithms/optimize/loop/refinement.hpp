#pragma once

#include "algorithms/optimize/loop/newton.hpp"

namespace sparsecube {

struct Refined {
  int rounds = 0;
  double error = 0;  ///< what is left, in allowances
};

/// Improves dx and dy until their relative residuals are within the allowances, or stop falling.
/// This is iterative refinement, sped up by generalized conjugate residuals (Eisenstat, Elman and
/// Schultz 1983), so it also converges where the factor is that of a somewhat different matrix.
Refined refine(LocalProgram& program, LinearSolve& solve, double primal_allowance,
               double dual_allowance);

}  // namespace sparsecube
