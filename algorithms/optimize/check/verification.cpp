#include "algorithms/optimize/check/verification.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/entries.hpp"

namespace sparsecube {
namespace {

double worst_of(double so_far, double value) {
  return std::isnan(value) ? infinity : std::max(so_far, value);
}

/// A product with the matrix or its transpose, and for each entry the size of its terms.
struct SizedProduct {
  std::vector<double> values;
  std::vector<double> terms;

  SizedProduct(const SparseMatrix& a, std::span<const double> operand, bool transposed)
      : values(transposed ? a.columns() : a.rows), terms(values.size()) {
    for_each_entry(a, [&](Index i, Index j, double entry) {
      const double term = entry * operand[transposed ? i : j];
      values[transposed ? j : i] += term;
      terms[transposed ? j : i] += std::abs(term);
    });
  }
};

double greatest_size(std::span<const double> values) {
  double size = 0;
  for (const double value : values) size = worst_of(size, std::abs(value));
  return size;
}

double distance_outside(std::span<const double> values, std::span<const double> lower,
                        std::span<const double> upper) {
  double distance = 0;
  for (Index k = 0; k < length(values); ++k) {
    distance = worst_of(worst_of(distance, lower[k] - values[k]), values[k] - upper[k]);
  }
  return distance;
}

/// By how much a direction heads into finite bounds, in all.
double blocked_part(std::span<const double> direction, std::span<const double> lower,
                    std::span<const double> upper, std::span<const double> units) {
  double sum = 0;
  for (Index k = 0; k < length(direction); ++k) {
    if (std::isfinite(direction[k] > 0 ? upper[k] : lower[k]))
      sum += std::abs(direction[k]) / units[k];
  }
  return sum;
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
  std::vector<double> reduced = multiply_transposed(program.matrix, y);
  for (Index j = 0; j < program.columns(); ++j) reduced[j] = program.objective[j] - reduced[j];
  for_each_entry(both_triangles(program.quadratic),
                 [&](Index i, Index j, double value) { reduced[i] += value * x[j]; });
  return reduced;
}

double primal_violation(const Program& program, std::span<const double> x) {
  const SizedProduct rows(program.matrix, x, false);
  const double size = 1 + greatest_size(rows.terms);
  return worst_of(
      worst_of(0, distance_outside(rows.values, program.row_lower, program.row_upper) / size),
      distance_outside(x, program.column_lower, program.column_upper) /
          std::max(size, 1 + greatest_size(x)));
}

double Optimality::error() const { return std::max({primal_residual, dual_residual, gap}); }

Optimality optimality_of(const Program& program, std::span<const double> x,
                         std::span<const double> y) {
  const double objective_size = 1 + std::abs(objective_at(program, x));
  const double cost_size =
      1 + std::max({greatest_size(program.objective), greatest_size(y),
                    greatest_size(SizedProduct(program.matrix, y, true).terms)});
  Optimality found{.primal_residual = primal_violation(program, x)};
  double gap = 0;
  // A multiplier adds to the gap by its bound's distance. If that is very far, as 1e20 for "none"
  // is, the multiplier is better read as an error in the dual equations.
  const auto weigh = [&](double multiplier, double value, double lower, double upper) {
    if (multiplier == 0) return;
    const double pressure = program.maximize ? -multiplier : multiplier;
    const double distance = value - (pressure > 0 ? lower : upper);
    if (std::abs(distance) <= 1e3 * (1 + std::abs(value))) {
      gap += pressure * distance;
    } else {
      found.dual_residual = worst_of(found.dual_residual, std::abs(pressure) / cost_size);
      gap += pressure * value;
    }
  };
  const std::vector<double> activity = multiply(program.matrix, x);
  const std::vector<double> reduced = reduced_costs(program, x, y);
  for (Index i = 0; i < program.rows(); ++i) {
    weigh(y[i], activity[i], program.row_lower[i], program.row_upper[i]);
  }
  for (Index j = 0; j < program.columns(); ++j) {
    weigh(reduced[j], x[j], program.column_lower[j], program.column_upper[j]);
  }
  found.gap = worst_of(0, std::abs(gap) / objective_size);
  return found;
}

double farkas_flaw(const Program& program, std::span<const double> y, const NaturalUnits& units) {
  double margin = 0;
  double rounding = 0;
  double unsupported = 0;
  const auto weigh = [&](double weight, double size, double lower, double upper, double unit) {
    const double bound = weight > 0 ? lower : upper;
    if (std::isfinite(bound)) {
      margin += weight * bound;
      rounding += 1e-14 * size * std::abs(bound);
    } else {
      unsupported += std::abs(weight) * unit;
    }
  };
  for (Index i = 0; i < program.rows(); ++i) {
    weigh(y[i], std::abs(y[i]), program.row_lower[i], program.row_upper[i], units.of_rows[i]);
  }
  const SizedProduct priced(program.matrix, y, true);
  for (Index j = 0; j < program.columns(); ++j) {
    weigh(-priced.values[j], priced.terms[j], program.column_lower[j], program.column_upper[j],
          units.of_columns[j]);
  }
  return margin > rounding ? worst_of(0, unsupported / margin) : infinity;
}

double ray_flaw(const Program& program, std::span<const double> direction,
                const NaturalUnits& units) {
  double gain = 0;
  double rounding = 0;
  for (Index j = 0; j < program.columns(); ++j) {
    gain += (program.maximize ? 1 : -1) * program.objective[j] * direction[j];
    rounding += 1e-14 * std::abs(program.objective[j] * direction[j]);
  }
  double blocked =
      blocked_part(direction, program.column_lower, program.column_upper, units.of_columns) +
      blocked_part(multiply(program.matrix, direction), program.row_lower, program.row_upper,
                   units.of_rows);
  if (program.is_quadratic()) {
    const std::vector<double> bend = multiply(program.quadratic, direction);
    for (Index j = 0; j < program.columns(); ++j) {
      if (program.column_lower[j] == program.column_upper[j]) continue;
      blocked += std::abs(bend[j]) * units.of_columns[j] / units.of_objective;
    }
  }
  return gain > rounding ? worst_of(0, blocked * units.of_objective / gain) : infinity;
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
