#include "algorithms/optimize/newton.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/refinement.hpp"

namespace sparsecube {

NewtonEquations::NewtonEquations(LocalProgram& program, const Point& point,
                                 const Residuals& residuals, const Method& method)
    : program_(program), point_(point), residuals_(residuals), method_(method) {
  solve_.regularization = method.as_published ? 0 : 1e-12;
  solve_.h.assign(program.variables(), method.as_published ? 0 : 1e-12);
  inverse_t_.resize(point.t.size());
  for (Index p = 0; p < length(point.t); ++p) {
    inverse_t_[p] = 1 / point.t[p];
    solve_.h[program.bounds[p].variable] += point.z[p] * inverse_t_[p];
  }
  // A free variable has no barrier. It gets the curvature of one whose bound is as far off as its
  // own size, which vanishes with μ just as for the other variables that end up between bounds.
  for (const Index k : program.free_variables) {
    solve_.h[k] += std::max(1 * std::min(residuals.mu, 1.0) / (1 + point.x[k] * point.x[k]), 1e-12);
  }
  program.charge_each(program.variables(), {.word_copies = 1});
  program.charge_each(length(point.t) + length(program.free_variables),
                      {.indexed_multiply_adds = 1, .divides = 1});
  program.factorize(solve_.h, solve_.regularization);
}

Point NewtonEquations::direction(std::span<const double> change) {
  const Index pairs = length(change);
  solve_.f = residuals_.dual;
  solve_.g = residuals_.primal;
  for (Index p = 0; p < pairs; ++p) {
    const Bound& bound = program_.bounds[p];
    solve_.f[bound.variable] -=
        bound.sign * (change[p] - point_.z[p] * residuals_.bound[p]) * inverse_t_[p];
  }
  program_.charge_each(program_.variables() + program_.rows(), {.word_copies = 1});
  program_.charge_each(pairs, {.dense_multiply_adds = 1, .indexed_multiply_adds = 1});

  solve_.dx = solve_.f;
  solve_.dy = solve_.g;
  program_.solve(solve_.dx, solve_.dy);
  if (!method_.as_published) {
    // An error is harmless if it is small beside the residual that the step is to remove, or beside
    // the gap that will remain.
    const Measures& measures = residuals_.measures;
    const double floor = std::max(1e-2 * method_.tolerance, 1e-6 * std::min(measures.gap, 1.0));
    refine(program_, solve_, std::max(1e-4 * measures.primal_residual, floor),
           std::max(1e-4 * measures.dual_residual, floor));
  }

  Point step{solve_.dx, solve_.dy, Vector(pairs), Vector(pairs)};
  for (Index p = 0; p < pairs; ++p) {
    const Bound& bound = program_.bounds[p];
    step.t[p] = bound.sign * step.x[bound.variable] + residuals_.bound[p];
    step.z[p] = (change[p] - point_.z[p] * step.t[p]) * inverse_t_[p];
  }
  program_.charge_each(pairs, {.dense_multiply_adds = 2, .indexed_multiply_adds = 1});
  return step;
}

}  // namespace sparsecube
