#include "algorithms/optimize/check/verification.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/check/sized_sums.hpp"

namespace sparsecube {
namespace {

/// The share of its terms that rounding may leave of an objective in which they cancel, over the
/// usual tolerance.
constexpr double cancellation = 1e-8;
/// What an objective of zero is held against, unless its terms and the program's numbers are
/// smaller.
constexpr double small_objective = 1e-3;
constexpr double relative_rounding = 1e-16;

/// The range of some magnitudes and 1, leaving out zero and infinity.
struct Magnitudes {
  double least = 1;
  double greatest = 1;

  Magnitudes(std::initializer_list<std::span<const double>> lists) {
    for (const std::span<const double> list : lists) {
      for (const double value : list) {
        if (value == 0 || !std::isfinite(value)) continue;
        least = std::min(least, std::abs(value));
        greatest = std::max(greatest, std::abs(value));
      }
    }
  }
};

double violation(const SizedSum& sum, double lower, double upper, double least_size) {
  const double value = sum.value();
  if (!std::isfinite(value)) return infinity;
  const double nearest = std::clamp(value, lower, std::max(lower, upper));
  return std::abs(value - nearest) / (sum.terms + std::abs(nearest) + least_size);
}

/// The objective's own size, or where that is lost, as much of its terms' as can be trusted.
double objective_size(const Program& program, std::span<const double> x, double least_size) {
  const std::vector<SizedSum> slope = sized_product(both_triangles(program.quadratic), x);
  double terms = std::abs(program.constant);
  for (Index j = 0; j < program.columns(); ++j) terms += std::abs(program.objective[j] * x[j]);
  for (Index j = 0; j < length(slope); ++j) terms += slope[j].terms * std::abs(x[j]);
  return std::abs(objective_at(program, x)) + std::min(terms + least_size, small_objective) +
         cancellation * terms;
}

}  // namespace

double objective_at(const Program& program, std::span<const double> x) {
  double sum = program.constant;
  for (Index j = 0; j < program.columns(); ++j) sum += program.objective[j] * x[j];
  for_each_entry(program.quadratic.lower, [&](Index i, Index j, double value) {
    sum += (i == j ? 0.5 : 1) * value * x[i] * x[j];
  });
  return sum;
}

std::vector<double> reduced_costs(const Program& program, std::span<const double> x,
                                  std::span<const double> y) {
  std::vector<double> reduced;
  for (const SizedSum& sum : sized_reduced_costs(program, x, y)) reduced.push_back(sum.value());
  return reduced;
}

LeastSizes::LeastSizes(const Program& program) {
  const Magnitudes entries{program.matrix.values};
  const double spread = entries.greatest / entries.least;
  const Magnitudes bounds{program.row_lower, program.row_upper, program.column_lower,
                          program.column_upper};
  const Magnitudes costs{program.objective};
  const Magnitudes curvatures{program.quadratic.lower.values};
  const double variable =
      std::min(bounds.least, program.is_quadratic() ? costs.least / curvatures.greatest : 1);
  const double slope =
      std::min(costs.least, program.is_quadratic() ? curvatures.least * bounds.least : 1);
  activity = variable / spread;
  reduced_cost = slope / spread;
  objective = slope * variable / entries.greatest;
}

double primal_violation(const Program& program, std::span<const double> x) {
  const double least = LeastSizes(program).activity;
  const std::vector<SizedSum> rows = sized_product(program.matrix, x);
  double worst = 0;
  for (Index i = 0; i < program.rows(); ++i) {
    worst = worst_of(worst, violation(rows[i], program.row_lower[i], program.row_upper[i], least));
  }
  for (Index j = 0; j < program.columns(); ++j) {
    worst = worst_of(worst, violation({x[j], std::abs(x[j])}, program.column_lower[j],
                                      program.column_upper[j], least));
  }
  return worst;
}

double Optimality::error() const { return std::max({primal_residual, dual_residual, gap}); }

Optimality optimality_of(const Program& program, std::span<const double> x,
                         std::span<const double> y) {
  const LeastSizes least(program);
  const double size = objective_size(program, x, least.objective);
  // What a multiplier adds to the gap: itself, times the distance of the bound that it presses.
  const auto slack_worth = [&](double multiplier, double value, double lower, double upper) {
    if (multiplier == 0) return 0.0;
    const double bound = (multiplier > 0) != program.maximize ? lower : upper;
    return worst_of(0, std::abs(multiplier * (value - bound)) / size);
  };

  Optimality found{.primal_residual = primal_violation(program, x)};
  const std::vector<SizedSum> rows = sized_product(program.matrix, x);
  for (Index i = 0; i < program.rows(); ++i) {
    found.gap += slack_worth(y[i], rows[i].value(), program.row_lower[i], program.row_upper[i]);
    // Under a huge multiplier, the last digit of the row's numbers moves the optimum.
    found.gap += worst_of(0, relative_rounding * std::abs(y[i]) * rows[i].terms / size);
  }
  const std::vector<SizedSum> reduced = sized_reduced_costs(program, x, y);
  for (Index j = 0; j < program.columns(); ++j) {
    const double cost = reduced[j].value();
    // Where its bound is far off or absent, a reduced cost is better read as an error in the cost.
    const double at_bound =
        slack_worth(cost, x[j], program.column_lower[j], program.column_upper[j]);
    const double error = worst_of(0, std::abs(cost) / (reduced[j].terms + least.reduced_cost));
    const double error_worth = worst_of(0, std::abs(cost * x[j]) / size);
    if (at_bound <= std::max(error, error_worth)) {
      found.gap += at_bound;
    } else {
      found.dual_residual = std::max(found.dual_residual, error);
      found.gap += error_worth;
    }
  }
  return found;
}

bool has_crossed_bounds(const Program& program) {
  const auto crossed = [](std::span<const double> lower, std::span<const double> upper) {
    for (Index k = 0; k < length(lower); ++k) {
      if (lower[k] > upper[k] || lower[k] == infinity || upper[k] == -infinity) return true;
    }
    return false;
  };
  return crossed(program.row_lower, program.row_upper) ||
         crossed(program.column_lower, program.column_upper);
}

}  // namespace sparsecube
