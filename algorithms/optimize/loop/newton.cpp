#include "algorithms/optimize/loop/newton.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "algorithms/optimize/loop/refinement.hpp"

namespace sparsecube {
namespace {

/// Keeps the matrix definite where rows depend on each other. It is relative to the largest
/// multiplier, so as not to hold back those that must grow.
constexpr double dual_regularization = 1e-12;

/// The last is enough for pivots in any order. A definite matrix takes none in place of the first.
constexpr std::array shifts{1e-14, 1e-11, 1e-8};
constexpr double tolerable_rounds = 6;
constexpr double rounds_for_a_digit = 6;

/// A proximal term: it damps the step without moving the optimum. Without it, variables run off
/// along directions of no cost and take all accuracy with them. It shrinks with the gap, and is
/// relative to a variable's size, so that one with far to go can still get there.
Vector primal_regularization(LocalProgram& program, const Point& point, double gap) {
  const double weight = std::clamp(1e-5 * gap, 1e-13, 1e-10);
  Vector h(program.variables());
  for (Index k = 0; k < length(h); ++k) h[k] = weight / (1 + std::abs(point.x[k]));
  program.charge_each(length(h), {.dense_multiply_adds = 1, .divides = 1});
  return h;
}

/// A free variable has no barrier. It gets a little of the curvature of one whose bound is as far
/// off as its own size, which vanishes with μ as for all variables that end up between their
/// bounds.
double free_curvature(double x, double mu) {
  return std::max(1e-3 * std::min(mu, 1.0) / (1 + x * x), 1e-16);
}

/// An error in a solve is harmless if it is small beside the residual that the step is to remove,
/// beside the gap that will remain, or beside the tolerance.
double harmless_error(double residual, double gap, double tolerance) {
  return std::max({1e-4 * residual, 1e-6 * std::min(gap, 1.0), 1e-2 * tolerance});
}

}  // namespace

// An equation has no slack, so if it comes before its columns, its pivot is the shift alone.
Shift first_shift(const LocalProgram& program) {
  const Program& whole = program.form.program;
  for (Index i = 0; program.indefinite && i < whole.rows(); ++i) {
    if (whole.row_lower[i] == whole.row_upper[i]) return {.level = length(shifts) - 1};
  }
  return {};
}

NewtonEquations::NewtonEquations(LocalProgram& program, const Point& point,
                                 const Residuals& residuals, const Method& method, Shift& shift)
    : program_(program), point_(point), residuals_(residuals), method_(method), shift_(shift) {
  shift.pause = std::max(shift.pause - 1, 0);
  solve_.regularization = method.as_published ? 0 : dual_regularization / (1 + residuals.largest_y);
  solve_.h = method.as_published ? Vector(program.variables())
                                 : primal_regularization(program, point, residuals.measures.gap);
  inverse_t_.resize(point.t.size());
  for (Index p = 0; p < length(point.t); ++p) {
    inverse_t_[p] = 1 / point.t[p];
    solve_.h[program.bounds[p].variable] += point.z[p] * inverse_t_[p];
  }
  for (const Index k : program.free_variables)
    solve_.h[k] += free_curvature(point.x[k], residuals.mu);
  program.charge_each(program.variables(), {.word_copies = 1});
  program.charge_each(length(point.t) + length(program.free_variables),
                      {.indexed_multiply_adds = 1, .divides = 1});
  factorize(shift.level);
}

void NewtonEquations::factorize(int level) {
  const double shift = method_.as_published ? shifts.back() : shifts.at(level);
  const bool needless = level == 0 && !program_.indefinite;
  program_.factorize(solve_.h, solve_.regularization, needless ? 0 : shift);
}

double NewtonEquations::solve() {
  solve_.dx = solve_.f;
  solve_.dy = solve_.g;
  program_.solve(solve_.dx, solve_.dy);
  if (method_.as_published) return 0;
  const Measures& m = residuals_.measures;
  const Refined refined =
      refine(program_, solve_, harmless_error(m.primal_residual, m.gap, method_.tolerance),
             harmless_error(m.dual_residual, m.gap, method_.tolerance));
  if (std::isnan(refined.error)) return infinity;
  return refined.rounds + rounds_for_a_digit * std::log10(std::max(refined.error, 1.0));
}

void NewtonEquations::seek_better_shift(double cost) {
  const int former = shift_.level;
  LinearSolve best = solve_;
  int factored = former;
  for (int level = 0; level < length(shifts) && cost > tolerable_rounds; ++level) {
    if (level == former) continue;
    factored = level;
    factorize(level);
    const double found = solve();
    if (found > cost - 1) continue;
    cost = found;
    best = solve_;
    shift_.level = level;
  }
  if (factored != shift_.level) factorize(shift_.level);
  solve_ = std::move(best);
  shift_.failed_searches = shift_.level == former ? shift_.failed_searches + 1 : 0;
  shift_.pause = 1 + shift_.failed_searches;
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

  const double cost = solve();
  if (cost > tolerable_rounds && shift_.pause == 0) seek_better_shift(cost);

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
