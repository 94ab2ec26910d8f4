#include "algorithms/optimize/passes/scaling.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/check/sized_sums.hpp"
#include "algorithms/optimize/passes/logarithm_fit.hpp"

namespace sparsecube {
namespace {

/// The most that a column's entries weigh in the fit together, so that its cost keeps a say.
constexpr double heaviest_column = 10;
/// Against an entry's 1. These say less of a variable's size.
constexpr double loose_bound_weight = 0.5;
constexpr double cost_weight = 0.3;

bool has_size(double value) { return value != 0 && std::isfinite(value); }

/// The median of the magnitudes that are neither zero nor infinite.
class TypicalSize {
 public:
  void see(double value) {
    if (has_size(value)) sizes_.push_back(std::abs(value));
  }
  double value_or(double otherwise) {
    if (sizes_.empty()) return otherwise;
    const auto middle = sizes_.begin() + (length(sizes_) - 1) / 2;
    std::nth_element(sizes_.begin(), middle, sizes_.end());
    return *middle;
  }

 private:
  std::vector<double> sizes_;
};

double nearest_power_of_two(double value) {
  return std::exp2(std::clamp(std::round(std::log2(value)), -400.0, 400.0));
}

Scales rounded(Scales scales) {
  for (double& scale : scales.rows) scale = nearest_power_of_two(scale);
  for (double& scale : scales.columns) scale = nearest_power_of_two(scale);
  scales.objective = nearest_power_of_two(scales.objective);
  return scales;
}

/// Ruiz's equilibration (2001): brings the largest entry of each row and column towards 1.
void equilibrate(const SparseMatrix& a, Scales& scales) {
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<double> in_row(a.rows);
    std::vector<double> in_column(a.columns());
    for_each_entry(a, [&](Index i, Index j, double value) {
      const double size = std::abs(value) * scales.rows[i] * scales.columns[j];
      in_row[i] = std::max(in_row[i], size);
      in_column[j] = std::max(in_column[j], size);
    });
    for (Index i = 0; i < a.rows; ++i) {
      if (in_row[i] > 0) scales.rows[i] /= std::sqrt(in_row[i]);
    }
    for (Index j = 0; j < a.columns(); ++j) {
      if (in_column[j] > 0) scales.columns[j] /= std::sqrt(in_column[j]);
    }
  }
}

/// Makes a typical bound and a typical cost 1, and leaves the entries as they are.
void choose_units(const Program& program, Scales& scales) {
  TypicalSize bound;
  for (Index i = 0; i < program.rows(); ++i) {
    bound.see(std::min(std::abs(program.row_lower[i]), std::abs(program.row_upper[i])) *
              scales.rows[i]);
  }
  for (Index j = 0; j < program.columns(); ++j) {
    bound.see(std::min(std::abs(program.column_lower[j]), std::abs(program.column_upper[j])) /
              scales.columns[j]);
  }
  const double unit = bound.value_or(1);
  for (double& scale : scales.rows) scale /= unit;
  for (double& scale : scales.columns) scale *= unit;

  TypicalSize cost;
  for (Index j = 0; j < program.columns(); ++j) cost.see(program.objective[j] * scales.columns[j]);
  for_each_entry(program.quadratic.lower, [&](Index i, Index j, double value) {
    if (i == j) cost.see(value * scales.columns[j] * scales.columns[j]);
  });
  scales.objective = 1 / cost.value_or(1);
}

}  // namespace

// Curtis and Reid (1972) fit the entries alone. Along a chain such as xᵢ + xᵢ₊₁/2 ≥ 1 they then
// make all entries 1, with scales that double at each link. Bounds and costs hold the scales back.
Scales balanced_scales(const Program& program) {
  const Index first_column = program.rows();
  const Index objective = first_column + program.columns();
  const Index unit = objective + 1;
  LogarithmFit fit(unit + 1);
  using Harmless = LogarithmFit::Harmless;
  // The unknowns are the logarithms of the rows' and the objective's sizes, and of the variables'.
  for_each_entry(program.matrix, [&](Index i, Index j, double value) {
    const double weight = std::min(1.0, heaviest_column / program.matrix.pattern.size(j));
    fit.add({first_column + j, i}, value, weight, Harmless::small);
  });
  const auto add_bounds = [&](Index k, double lower, double upper) {
    const double least = std::max({lower, -upper, 0.0});
    if (least > 0) fit.add({unit, k}, least, 1, Harmless::small);
    for (const double bound : {lower, upper}) {
      if (has_size(bound) && std::abs(bound) != least)
        fit.add({unit, k}, bound, loose_bound_weight, Harmless::large);
    }
  };
  for (Index i = 0; i < program.rows(); ++i)
    add_bounds(i, program.row_lower[i], program.row_upper[i]);
  for (Index j = 0; j < program.columns(); ++j) {
    add_bounds(first_column + j, program.column_lower[j], program.column_upper[j]);
    if (program.objective[j] != 0) {
      fit.add({first_column + j, objective}, program.objective[j], cost_weight, Harmless::small);
    }
  }
  for_each_entry(program.quadratic.lower, [&](Index i, Index j, double value) {
    if (i == j && value != 0)
      fit.add({first_column + j, objective, unit}, value, 1, Harmless::small);
  });

  const std::vector<double> sizes = fit.solve();
  const auto size = [&](Index k) {
    return std::exp2(std::clamp(sizes[k] - sizes[unit], -400.0, 400.0));
  };
  Scales scales{.objective = 1 / size(objective)};
  for (Index i = 0; i < program.rows(); ++i) scales.rows.push_back(1 / size(i));
  for (Index j = 0; j < program.columns(); ++j) scales.columns.push_back(size(first_column + j));
  equilibrate(program.matrix, scales);
  return rounded(std::move(scales));
}

Scales unit_scales(const Program& program) {
  return {std::vector<double>(program.rows(), 1), std::vector<double>(program.columns(), 1)};
}

Scales modest_scales(const Program& program) {
  Scales scales = unit_scales(program);
  equilibrate(program.matrix, scales);
  choose_units(program, scales);
  return rounded(std::move(scales));
}

Scales scales_around(const Program& program, std::span<const double> x) {
  Scales scales{std::vector<double>(program.rows()), {x.begin(), x.end()}};
  for (double& scale : scales.columns)
    scale = std::isfinite(scale) ? std::max(std::abs(scale), 1.0) : 1;
  for_each_entry(program.matrix, [&](Index i, Index j, double value) {
    scales.rows[i] = std::max(scales.rows[i], std::abs(value) * scales.columns[j]);
  });
  for (double& scale : scales.rows) scale = scale > 0 ? 1 / scale : 1;
  double largest = 1;
  for (Index j = 0; j < program.columns(); ++j) {
    largest = std::max(largest, std::abs(program.objective[j] * x[j]));
  }
  scales.objective = std::isfinite(largest) ? 1 / largest : 1;
  return rounded(std::move(scales));
}

}  // namespace sparsecube
