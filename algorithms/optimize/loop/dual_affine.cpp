#include "algorithms/optimize/loop/dual_affine.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace sparsecube {
namespace {

/// The direction is dz = -z²·t/μ, where t is the distance of the new x from its bound. A whole step
/// also removes the dual residual. While there is one, μ falls with it, which does the work of the
/// usual artificial variable without a dense row. Afterwards μ only scales the direction.
class DualAffine {
 public:
  DualAffine(LocalProgram& program, Point start) : point(std::move(start)), program_(program) {
    primal_ = program.b;
    dual_ = program.cost;
    for (Index p = 0; p < pairs(); ++p) dual_[bound(p).variable] -= bound(p).sign * point.z[p];
    program.charge_each(pairs(), {.indexed_multiply_adds = 1});
    const auto is_zero = [](double value) { return value == 0; };
    const bool fresh =
        std::ranges::all_of(point.x, is_zero) && std::ranges::all_of(point.y, is_zero);
    if (program.combine({.maxima = {fresh ? 0.0 : 1.0}}).maxima[0] > 0) {
      add(primal_, -1, program.multiply(point.x));
      add(dual_, -1, program.multiply_transposed(point.y));
    }
    measure();
    mu_ = largest_product_ > 0 ? largest_product_ : 1;
  }

  /// Finds the direction, and with it the new x and t.
  void estimate() {
    solve = {.h = Vector(program_.variables()), .f = dual_, .g = primal_};
    for (Index p = 0; p < pairs(); ++p) {
      const Index k = bound(p).variable;
      const double weight = point.z[p] * point.z[p] / mu_;
      solve.h[k] += weight;
      solve.f[k] += weight * (point.x[k] - bound(p).value);
    }
    // A free variable is held lightly to where it is.
    for (const Index k : program_.free_variables)
      solve.h[k] = std::max(1e-2 * std::min(mu_, 1.0) / (1 + point.x[k] * point.x[k]), 1e-12);
    program_.charge_each(2 * program_.variables() + program_.rows(), {.word_copies = 1});
    program_.charge_each(pairs(), {.dense_multiply_adds = 2, .indexed_multiply_adds = 2});
    program_.charge_each(length(program_.free_variables),
                         {.indexed_multiply_adds = 1, .divides = 1});
    program_.factorize(solve.h, 0, 0);
    solve.dx = solve.f;
    solve.dy = solve.g;
    program_.solve(solve.dx, solve.dy);

    add(point.x, 1, solve.dx);
    std::fill(primal_.begin(), primal_.end(), 0);
    for (Index p = 0; p < pairs(); ++p)
      point.t[p] = bound(p).sign * (point.x[bound(p).variable] - bound(p).value);
    program_.charge_each(pairs(), {.indexed_multiply_adds = 1});
    measure();
  }

  void step() {
    constexpr double share = 0.9;  // of the way to the nearest z = 0
    constexpr double feasible = 1e-14;
    const double step = share * mu_ / std::max(largest_product_, share * mu_);
    add(point.y, step, solve.dy);
    for (Index p = 0; p < pairs(); ++p) point.z[p] *= 1 - step / mu_ * point.z[p] * point.t[p];
    for (double& residual : dual_) residual *= 1 - step;
    for (const Index k : program_.free_variables) dual_[k] -= step * solve.h[k] * solve.dx[k];
    program_.charge_each(3 * pairs() + length(dual_), {.dense_multiply_adds = 1});
    program_.charge_each(length(program_.free_variables), {.indexed_multiply_adds = 2});
    mu_ = step < 1 && measures.dual_residual > feasible
              ? mu_ * (1 - step)
              : std::min(mu_, std::max(largest_product_, mu_ / 1000));
  }

  Point point;
  Measures measures;
  LinearSolve solve;

 private:
  Index pairs() const { return length(program_.bounds); }
  const Bound& bound(Index p) const { return program_.bounds[p]; }

  void add(Vector& into, double factor, const Vector& more) {
    for (Index k = 0; k < length(into); ++k) into[k] += factor * more[k];
    program_.charge_each(length(into), {.dense_multiply_adds = 1});
  }

  void measure() {
    enum { objective, difference, gap };
    enum { product, violation, residual };
    Totals own{Vector(3), Vector(3)};
    auto& [sums, maxima] = own;
    for (Index p = 0; p < pairs(); ++p) {
      const double tz = point.t[p] * point.z[p];
      sums[difference] += tz;
      sums[gap] += std::abs(tz);
      maxima[product] = larger(maxima[product], tz);
      maxima[violation] = larger(maxima[violation], -point.t[p] * bound(p).weight);
    }
    for (Index k = 0; k < program_.variables(); ++k) {
      sums[objective] += program_.cost[k] * point.x[k];
      sums[difference] += dual_[k] * point.x[k];
      maxima[residual] = larger(maxima[residual], std::abs(dual_[k]) * program_.variable_weight[k]);
    }
    for (Index i = 0; i < program_.rows(); ++i)
      maxima[violation] = larger(maxima[violation], std::abs(primal_[i]) * program_.row_weight[i]);
    program_.charge_each(4 * pairs() + 3 * program_.variables() + program_.rows(),
                         {.dense_multiply_adds = 1});
    own = program_.combine(own);

    largest_product_ = maxima[product];
    const double scale = program_.form.scales.objective;
    const double value = sums[objective] + program_.form.program.constant;
    measures = {
        value / scale, (value - sums[difference]) / scale, maxima[violation], maxima[residual],
        larger(sums[gap], std::abs(sums[difference])) / (std::abs(scale) + std::abs(value))};
  }

  LocalProgram& program_;
  Vector primal_, dual_;  ///< the residuals
  double mu_ = 1;
  double largest_product_ = 0;
};

}  // namespace

Point dual_affine_start(LocalProgram& program) {
  constexpr double far = 100;
  double cost = 0;
  double side = 0;
  for (const double value : program.cost) cost = larger(cost, std::abs(value));
  for (const double value : program.b) side = larger(side, std::abs(value));
  for (const Bound& bound : program.bounds) side = larger(side, std::abs(bound.value));
  const Index pairs = length(program.bounds);
  program.charge_each(program.variables() + program.rows() + pairs,
                      {.dense_multiply_adds = 1, .word_copies = 2});
  const Vector largest = program.combine({.maxima = {cost, side}}).maxima;
  return {Vector(program.variables()), Vector(program.rows()),
          Vector(pairs, far * (1 + largest[1])), Vector(pairs, 1 + largest[0])};
}

Ending iterate_dual_affine(LocalProgram& program, Point point, const Method& method) {
  constexpr Count patience = 60;
  DualAffine state(program, std::move(point));
  Ending ending{.history = {state.measures}};
  double record = infinity;
  for (Count iterations = 0, last_record = 0; iterations < last_record + patience; ++iterations) {
    if (iterations >= method.max_iterations) {
      ending.status = Status::iteration_limit;
      ending.last_solve = std::move(state.solve);
      break;
    }
    state.estimate();
    const double error = ending.history.emplace_back(state.measures).error();
    if (error <= method.tolerance) ending.status = Status::optimal;
    if (error <= method.tolerance || !std::isfinite(error)) break;
    if (error < 0.9 * record) std::tie(record, last_record) = std::pair(error, iterations);
    state.step();
  }
  ending.point = std::move(state.point);
  return ending;
}

}  // namespace sparsecube
