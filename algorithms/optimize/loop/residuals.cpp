#include "algorithms/optimize/loop/residuals.hpp"

#include <cmath>

#include "algorithms/sparse/vectors.hpp"

namespace sparsecube {
namespace {

constexpr double rounding = 1e-14;  ///< the relative error of a sum
constexpr double significant =
    1e-9;  ///< the least share of its terms at which a sum is no accident

struct Images {
  Vector ax, aty, qx;
};

double largest_magnitude(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = larger(largest, std::abs(value));
  return largest;
}

void find_vectors(LocalProgram& program, const Point& point, const Images& images, Residuals& r) {
  r.primal = program.b;
  for (Index i = 0; i < program.rows(); ++i) r.primal[i] -= images.ax[i];
  r.dual = program.cost;
  for (Index k = 0; k < program.variables(); ++k) r.dual[k] -= images.aty[k];
  for (Index k = 0; k < length(images.qx); ++k) r.dual[k] += images.qx[k];
  program.charge_each(program.rows() + program.variables() + length(images.qx),
                      {.dense_multiply_adds = 1});
  r.bound.resize(program.bounds.size());
  for (Index p = 0; p < length(r.bound); ++p) {
    const Bound& bound = program.bounds[p];
    r.dual[bound.variable] -= bound.sign * point.z[p];
    r.bound[p] = bound.sign * (point.x[bound.variable] - bound.value) - point.t[p];
  }
  program.charge_each(length(r.bound), {.dense_multiply_adds = 1, .indexed_multiply_adds = 2});
}

/// The gap bounds the objective's error, so it counts what the residuals could still be worth, and
/// does not let that cancel against the products t·z.
void measure(LocalProgram& program, const Point& point, const Images& images, const Method& method,
             Residuals& r) {
  // No residual can fall below the rounding errors of the largest entries.
  const double primal_noise = rounding * r.largest_x;
  const double dual_noise = rounding * r.largest_y;
  double primal = 0;
  double dual = 0;
  for (Index i = 0; i < program.rows(); ++i) {
    primal = larger(primal, (std::abs(r.primal[i]) - primal_noise) * program.row_weight[i]);
  }
  for (Index p = 0; p < length(r.bound); ++p) {
    primal = larger(primal, (std::abs(r.bound[p]) - primal_noise) * program.bounds[p].weight);
  }
  for (Index k = 0; k < program.variables(); ++k) {
    dual = larger(dual, (std::abs(r.dual[k]) - dual_noise) * program.variable_weight[k]);
  }
  const Totals totals =
      program.combine({{dot(program.cost, point.x) + dot(images.qx, point.x) / 2,
                        dot(point.t, point.z), dot(point.z, r.bound) - dot(point.y, r.primal),
                        dot(point.x, r.dual), static_cast<double>(r.bound.size())},
                       {primal, dual}});
  const double objective = totals.sums[0] + program.form.program.constant;
  const double products = totals.sums[1];
  const double primal_worth = totals.sums[2];
  const double dual_worth = totals.sums[3];
  r.pairs = totals.sums[4];
  r.mu = r.pairs > 0 ? products / r.pairs : 0;

  const double scale = program.form.scales.objective;
  // An objective near zero is held against 1, in the user's units or in ours if those are finer.
  const double unit = method.as_published ? 1 : std::min(std::abs(scale), 1.0);
  r.measures = {.primal_objective = objective / scale,
                .dual_objective = (objective - products - primal_worth - dual_worth) / scale,
                .primal_residual = totals.maxima[0],
                .dual_residual = totals.maxima[1],
                .gap = (products + std::abs(primal_worth) + std::abs(dual_worth)) /
                       (unit + std::abs(objective))};
}

/// Farkas's lemma: no point is feasible if bᵀy exceeds the most that yᵀAx reaches within the
/// bounds. And the objective has no floor if x, as a direction, lowers it while Ax = 0, Qx = 0 and
/// no bound is in the way.
void test_certificates(LocalProgram& program, const Point& point, const Images& images,
                       Residuals& r) {
  double margin = 0;
  double terms = 0;
  double unbounded_terms = 0;
  double obstruction = 0;
  for (Index i = 0; i < program.rows(); ++i) {
    margin += program.b[i] * point.y[i];
    terms += std::abs(program.b[i] * point.y[i]);
    obstruction += std::abs(images.ax[i]);
  }
  for (Index k = 0; k < program.variables(); ++k) {
    const double farthest = images.aty[k] > 0 ? program.upper[k] : program.lower[k];
    if (std::isfinite(farthest)) {
      margin -= images.aty[k] * farthest;
      terms += std::abs(images.aty[k] * farthest);
    } else {
      unbounded_terms += std::abs(images.aty[k]);
    }
    if (std::isfinite(point.x[k] > 0 ? program.upper[k] : program.lower[k])) {
      obstruction += std::abs(point.x[k]);
    }
  }
  for (const double curvature : images.qx) obstruction += std::abs(curvature);
  program.charge_each(program.rows(), {.dense_multiply_adds = 4});
  program.charge_each(program.variables(), {.dense_multiply_adds = 5, .index_steps = 4});
  const Totals totals =
      program.combine({{margin, terms, unbounded_terms, -dot(program.cost, point.x), obstruction},
                       {largest_magnitude(point.x), largest_magnitude(point.y)}});
  r.largest_x = totals.maxima[0];
  r.largest_y = totals.maxima[1];
  margin = totals.sums[0];
  terms = totals.sums[1];
  unbounded_terms = totals.sums[2];
  const double gain = totals.sums[3];
  obstruction = totals.sums[4];
  if (margin > significant * (terms + r.largest_y)) r.farkas_flaw = unbounded_terms / margin;
  if (gain > significant * r.largest_x) r.ray_flaw = obstruction / gain;
}

}  // namespace

Residuals residuals_at(LocalProgram& program, const Point& point, const Method& method) {
  const Images images{program.multiply(point.x), program.multiply_transposed(point.y),
                      program.multiply_quadratic(point.x)};
  Residuals r;
  find_vectors(program, point, images, r);
  if (!method.as_published) test_certificates(program, point, images, r);
  program.charge_each(program.rows() + program.variables() + length(r.bound),
                      {.dense_multiply_adds = 3});
  measure(program, point, images, method, r);
  return r;
}

}  // namespace sparsecube
