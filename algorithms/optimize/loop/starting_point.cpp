#include <algorithm>
#include <cmath>

#include "algorithms/optimize/loop/steps.hpp"

namespace sparsecube {
namespace {

/// The solution of Ax = b nearest to the smallest point within the bounds.
Vector least_squares_primal(LocalProgram& program) {
  Vector x(program.variables());
  for (Index k = 0; k < length(x); ++k) x[k] = std::clamp(0.0, program.lower[k], program.upper[k]);
  Vector g = program.multiply(x);
  for (Index i = 0; i < length(g); ++i) g[i] = program.b[i] - g[i];
  Vector change(x.size());
  program.solve(change, g);
  for (Index k = 0; k < length(x); ++k) x[k] += change[k];
  program.charge_each(length(x) + length(g), {.dense_multiply_adds = 1, .word_copies = 1});
  return x;
}

/// Sets the y that leaves the smallest reduced costs, and returns those.
Vector least_squares_dual(LocalProgram& program, Point& point) {
  Vector reduced = program.cost;
  const Vector slope = program.multiply_quadratic(point.x);
  for (Index k = 0; k < length(slope); ++k) reduced[k] += slope[k];
  Vector f = reduced;
  point.y.assign(program.rows(), 0);
  program.solve(f, point.y);
  const Vector priced = program.multiply_transposed(point.y);
  for (Index k = 0; k < length(reduced); ++k) reduced[k] -= priced[k];
  program.charge_each(length(reduced), {.dense_multiply_adds = 1, .word_copies = 2});
  return reduced;
}

void shift_pairs(LocalProgram& program, Point& point, double primal, double dual) {
  for (double& t : point.t) t += primal;
  for (double& z : point.z) z += dual;
  program.charge_each(length(point.t), {.dense_multiply_adds = 2});
}

void make_positive(LocalProgram& program, Point& point) {
  Vector deepest{0, 0};
  for (Index p = 0; p < length(point.t); ++p) {
    deepest = {larger(deepest[0], -point.t[p]), larger(deepest[1], -point.z[p])};
  }
  program.charge_each(length(point.t), {.dense_multiply_adds = 2});
  deepest = program.combine({.maxima = deepest}).maxima;
  shift_pairs(program, point, std::max(1.5 * deepest[0], 1.0), std::max(1.5 * deepest[1], 1.0));
}

/// The distance beyond which a bound says nothing of the size of the answer.
double far_distance(LocalProgram& program, const Point& point) {
  double largest = 0;
  for (const double value : point.x) largest = larger(largest, std::abs(value));
  program.charge_each(program.variables(), {.dense_multiply_adds = 1});
  return 1e3 * (1 + program.combine({.maxima = {largest}}).maxima[0]);
}

void even_out(LocalProgram& program, Point& point, double far) {
  Vector sums{0, 0, 0};
  for (Index p = 0; p < length(point.t); ++p) {
    const double distance = std::min(point.t[p], far);
    sums[0] += distance * point.z[p];
    sums[1] += distance;
    sums[2] += point.z[p];
  }
  program.charge_each(length(point.t), {.dense_multiply_adds = 3});
  sums = program.combine({sums}).sums;
  shift_pairs(program, point, 0.5 * sums[0] / sums[2], 0.5 * sums[0] / sums[1]);
  if (far == infinity) return;
  for (Index p = 0; p < length(point.t); ++p) point.z[p] *= std::min(1.0, far / point.t[p]);
  program.charge_each(length(point.t), {.dense_multiply_adds = 1, .divides = 1});
}

}  // namespace

Point starting_point(LocalProgram& program, const Method& method) {
  constexpr double regularization = 1e-8;
  program.factorize(Vector(program.variables(), 1), regularization, 0);
  Point point{.x = least_squares_primal(program)};
  const Vector reduced = least_squares_dual(program, point);
  for (const Bound& bound : program.bounds) {
    const Index k = bound.variable;
    const bool boxed = std::isfinite(program.lower[k]) && std::isfinite(program.upper[k]);
    point.t.push_back(bound.sign * (point.x[k] - bound.value));
    point.z.push_back(boxed ? std::max(bound.sign * reduced[k], 0.0) : bound.sign * reduced[k]);
  }
  program.charge_each(length(point.t), {.indexed_multiply_adds = 2, .index_steps = 2});
  make_positive(program, point);
  even_out(program, point, method.as_published ? infinity : far_distance(program, point));
  return point;
}

}  // namespace sparsecube
