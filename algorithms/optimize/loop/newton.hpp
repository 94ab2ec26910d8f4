#pragma once

#include "algorithms/optimize/loop/residuals.hpp"

namespace sparsecube {

/// One solve of -(Q + H)·dx + Aᵀ·dy = f and A·dx + regularization·dy = g, for the host to check.
struct LinearSolve {
  Vector h;
  double regularization = 0;
  Vector f, g, dx, dy;
};

/// The Newton equations at one point, factored once and solved for several targets:
///
///     A·dx = primal residual          dt = sign·dx + bound residual
///     Aᵀ·dy + Σ sign·dz - Q·dx = dual residual          z·dt + t·dz = change
class NewtonEquations {
 public:
  NewtonEquations(LocalProgram& program, const Point& point, const Residuals& residuals,
                  const Method& method);

  /// The direction that removes the residuals and changes each product t·z as given.
  Point direction(std::span<const double> change);

  const LinearSolve& last_solve() const { return solve_; }

 private:
  LocalProgram& program_;
  const Point& point_;
  const Residuals& residuals_;
  const Method& method_;
  Vector inverse_t_;
  LinearSolve solve_;
};

}  // namespace sparsecube
