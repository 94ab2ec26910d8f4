#pragma once

#include "algorithms/optimize/loop/residuals.hpp"

namespace sparsecube {

/// One solve of -(Q + H)·dx + Aᵀ·dy = f and A·dx + regularization·dy = g, for the host to check.
struct LinearSolve {
  Vector h;
  double regularization = 0;
  Vector f, g, dx, dy;
};

/// What is added to the diagonal of the matrix that is factored. Too little lets rounding errors
/// swamp the factor, and too much leaves refinement more than it can undo. The right amount depends
/// on the program and the point, so it is sought anew when solves go badly.
struct Shift {
  int level = 0;
  int pause = 0;            ///< iterations until the next search
  int failed_searches = 0;  ///< in a row
};

Shift first_shift(const LocalProgram& program);

/// The Newton equations at one point, factored once and solved for several targets:
///
///     A·dx = primal residual          dt = sign·dx + bound residual
///     Aᵀ·dy + Σ sign·dz - Q·dx = dual residual          z·dt + t·dz = change
class NewtonEquations {
 public:
  NewtonEquations(LocalProgram& program, const Point& point, const Residuals& residuals,
                  const Method& method, Shift& shift);

  /// The direction that removes the residuals and changes each product t·z as given.
  Point direction(std::span<const double> change);

  const LinearSolve& last_solve() const { return solve_; }

 private:
  void factorize(int level);
  /// Returns what the solve has cost, in rounds of refinement, with more for any error that is
  /// left.
  double solve();
  void seek_better_shift(double cost);

  LocalProgram& program_;
  const Point& point_;
  const Residuals& residuals_;
  const Method& method_;
  Shift& shift_;
  Vector inverse_t_;
  LinearSolve solve_;
};

}  // namespace sparsecube
