#include "algorithms/optimize/passes/rounding.hpp"

#include "algorithms/optimize/check/sized_sums.hpp"
#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/passes/auxiliary.hpp"
#include "algorithms/optimize/passes/projection.hpp"

namespace sparsecube {
namespace {

constexpr double proof_target = allowed_flaw / 10;

Inequalities constraints_of(const Program& program, double least_size) {
  return {program.matrix,       program.row_lower,
          program.row_upper,    program.column_lower,
          program.column_upper, std::vector<double>(program.rows(), least_size)};
}

/// Which bounds a multiplier may press. A positive one presses the lower bound.
struct Pressable {
  bool lower = false;
  bool upper = false;
};

/// The conditions on y, for a minimum: it and costs - Aᵀ·y press only the bounds that they may.
template <class OfRow, class OfColumn>
Inequalities dual_constraints(const Program& program, std::span<const double> costs, OfRow of_row,
                              OfColumn of_column) {
  Inequalities dual{.matrix = transpose(program.matrix),
                    .least_sizes = std::vector<double>(program.columns())};
  for (Index i = 0; i < program.rows(); ++i) {
    const Pressable bounds = of_row(i);
    dual.lower.push_back(bounds.upper ? -infinity : 0);
    dual.upper.push_back(bounds.lower ? infinity : 0);
  }
  for (Index j = 0; j < program.columns(); ++j) {
    const Pressable bounds = of_column(j);
    dual.row_lower.push_back(bounds.lower ? -infinity : costs[j]);
    dual.row_upper.push_back(bounds.upper ? infinity : costs[j]);
  }
  return dual;
}

/// Divides by the largest entry, so that sums cannot overflow.
void normalize(std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  if (largest == 0) return;
  for (double& value : values) value /= largest;
}

}  // namespace

void round_point(const Program& program, std::vector<double>& x, double target) {
  project(constraints_of(program, LeastSizes(program).activity), x, target);
}

void round_optimum(const Program& program, std::vector<double>& x, std::vector<double>& y,
                   double target) {
  round_point(program, x, target);
  const double sense = program.maximize ? -1 : 1;
  const LeastSizes least(program);
  std::vector<SizedSum> slopes = sized_reduced_costs(program, x, std::vector<double>(y.size()));
  std::vector<double> costs;
  double size = least.objective;
  for (Index j = 0; j < program.columns(); ++j) {
    costs.push_back(sense * slopes[j].value());
    size += slopes[j].terms * std::abs(x[j]);
  }
  // A bound is out of reach if the multiplier's noise, times its distance, would spoil the gap.
  const auto within_reach = [&](double multiplier, double value, double lower, double upper) {
    const auto near = [&](double bound) {
      return std::abs(multiplier * (value - bound)) <= target * size;
    };
    return Pressable{near(lower), near(upper)};
  };
  const std::vector<double> activity = multiply(program.matrix, x);
  const std::vector<double> reduced = reduced_costs(program, x, y);
  Inequalities dual = dual_constraints(
      program, costs,
      [&](Index i) {
        return within_reach(y[i], activity[i], program.row_lower[i], program.row_upper[i]);
      },
      [&](Index j) {
        return within_reach(reduced[j], x[j], program.column_lower[j], program.column_upper[j]);
      });
  for (Index j = 0; j < program.columns(); ++j) {
    dual.least_sizes[j] = least.reduced_cost + std::max(slopes[j].terms - std::abs(costs[j]), 0.0);
  }
  for (double& value : y) value *= sense;
  project(dual, y, target);
  for (double& value : y) value *= sense;
}

void round_farkas_weights(const Program& program, std::vector<double>& y) {
  normalize(y);
  const auto finite = [](double lower, double upper) {
    return Pressable{std::isfinite(lower), std::isfinite(upper)};
  };
  project(dual_constraints(
              program, std::vector<double>(program.columns()),
              [&](Index i) { return finite(program.row_lower[i], program.row_upper[i]); },
              [&](Index j) { return finite(program.column_lower[j], program.column_upper[j]); }),
          y, proof_target);
}

void round_ray(const Program& program, std::vector<double>& direction) {
  normalize(direction);
  project(constraints_of(ray_program(program, infinity), 0), direction, proof_target);
}

}  // namespace sparsecube
