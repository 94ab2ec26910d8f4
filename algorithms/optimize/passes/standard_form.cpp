#include "algorithms/optimize/passes/standard_form.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/entries.hpp"

namespace sparsecube {
namespace {

/// The geometric mean of the magnitudes that are neither zero nor infinite, or 1 without any.
class TypicalSize {
 public:
  void see(double value) {
    if (value == 0 || !std::isfinite(value)) return;
    logarithms_ += std::log2(std::abs(value));
    ++count_;
  }
  double value() const { return count_ == 0 ? 1 : std::exp2(logarithms_ / count_); }

 private:
  double logarithms_ = 0;
  double count_ = 0;
};

double nearest_power_of_two(double value) {
  return std::exp2(std::clamp(std::round(std::log2(value)), -200.0, 200.0));
}

/// The program in the columns `kept`. `fixed` has the others' values, and zero for these.
Program restrict_columns(const Program& original, std::span<const Index> kept,
                         std::span<const double> fixed) {
  Program program{.matrix = {.rows = original.rows()},
                  .constant = original.constant,
                  .row_lower = original.row_lower,
                  .row_upper = original.row_upper,
                  .blocks = original.blocks};
  const std::vector<double> activity = multiply(original.matrix, fixed);
  for (Index i = 0; i < original.rows(); ++i) {
    program.row_lower[i] -= activity[i];
    program.row_upper[i] -= activity[i];
  }
  const std::vector<double> slope = original.is_quadratic() ? multiply(original.quadratic, fixed)
                                                            : std::vector<double>(fixed.size());
  for (Index j = 0; j < original.columns(); ++j) {
    program.constant += fixed[j] * (original.objective[j] + slope[j] / 2);
  }
  for (const Index j : kept) {
    append_column(program.matrix, original.matrix.rows_of(j), original.matrix.values_of(j));
    program.objective.push_back(original.objective[j] + slope[j]);
    program.column_lower.push_back(original.column_lower[j]);
    program.column_upper.push_back(original.column_upper[j]);
  }
  if (!original.is_quadratic()) return program;

  std::vector<Index> place(original.columns(), -1);
  for (Index k = 0; k < length(kept); ++k) place[kept[k]] = k;
  std::vector<Entry> entries;
  for_each_entry(original.quadratic.lower, [&](Index i, Index j, double value) {
    if (place[i] >= 0 && place[j] >= 0) entries.push_back({place[i], place[j], value});
  });
  if (!entries.empty()) program.quadratic.lower = assemble(length(kept), length(kept), entries);
  return program;
}

/// Curtis and Reid's scaling (1972): the scaled entries' logarithms get the least sum of squares.
/// That minimum is the same in whatever units the program was written.
void balance_logarithms(const SparseMatrix& a, StandardForm& form) {
  const Index m = a.rows;
  std::vector<double> counts(m + a.columns());
  std::vector<double> residual(counts.size());
  for_each_entry(a, [&](Index i, Index j, double value) {
    const double logarithm = std::log2(std::abs(value));
    for (const Index k : {i, m + j}) {
      counts[k] += 1;
      residual[k] -= logarithm;
    }
  });

  // Conjugate gradients on the normal equations, preconditioned by their diagonal.
  std::vector<double> exponent(counts.size());
  std::vector<double> direction(counts.size());
  std::vector<double> image(counts.size());
  double previous = infinity;
  for (int pass = 0; pass < 100; ++pass) {
    double error = 0;
    for (Index k = 0; k < length(counts); ++k) {
      error += residual[k] * residual[k] / std::max(counts[k], 1.0);
    }
    if (error <= 1e-4 * static_cast<double>(a.nonzeros())) break;
    for (Index k = 0; k < length(counts); ++k) {
      direction[k] = residual[k] / std::max(counts[k], 1.0) + error / previous * direction[k];
      image[k] = 0;
    }
    double curvature = 0;
    for_each_entry(a, [&](Index i, Index j, double /*value*/) {
      const double change = direction[i] + direction[m + j];
      image[i] += change;
      image[m + j] += change;
      curvature += change * change;
    });
    for (Index k = 0; k < length(counts); ++k) {
      exponent[k] += error / curvature * direction[k];
      residual[k] -= error / curvature * image[k];
    }
    previous = error;
  }
  for (Index i = 0; i < m; ++i) form.row_scale[i] = std::exp2(exponent[i]);
  for (Index j = 0; j < a.columns(); ++j) form.column_scale[j] = std::exp2(exponent[m + j]);
}

/// Ruiz's equilibration (2001): brings the largest entry of each row and column towards 1.
void equilibrate(const SparseMatrix& a, StandardForm& form) {
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<double> in_row(a.rows);
    std::vector<double> in_column(a.columns());
    for_each_entry(a, [&](Index i, Index j, double value) {
      const double size = std::abs(value) * form.row_scale[i] * form.column_scale[j];
      in_row[i] = std::max(in_row[i], size);
      in_column[j] = std::max(in_column[j], size);
    });
    for (Index i = 0; i < a.rows; ++i) {
      if (in_row[i] > 0) form.row_scale[i] /= std::sqrt(in_row[i]);
    }
    for (Index j = 0; j < a.columns(); ++j) {
      if (in_column[j] > 0) form.column_scale[j] /= std::sqrt(in_column[j]);
    }
  }
}

/// Chooses the units of the variables and of the objective, so that a typical bound and a typical
/// cost are 1, and rounds all scales so that they change no digit.
void choose_units(StandardForm& form) {
  const Program& program = form.program;
  TypicalSize bound;
  for (Index i = 0; i < program.rows(); ++i) {
    bound.see(program.row_lower[i] * form.row_scale[i]);
    bound.see(program.row_upper[i] * form.row_scale[i]);
  }
  for (Index j = 0; j < program.columns(); ++j) {
    bound.see(program.column_lower[j] / form.column_scale[j]);
    bound.see(program.column_upper[j] / form.column_scale[j]);
  }
  const double unit = bound.value();
  for (double& scale : form.row_scale) scale = nearest_power_of_two(scale / unit);
  for (double& scale : form.column_scale) scale = nearest_power_of_two(scale * unit);

  TypicalSize cost;
  for (Index j = 0; j < program.columns(); ++j) {
    cost.see(program.objective[j] * form.column_scale[j]);
  }
  for_each_entry(program.quadratic.lower, [&](Index i, Index j, double value) {
    if (i == j) cost.see(value * form.column_scale[j] * form.column_scale[j]);
  });
  form.objective_scale /= nearest_power_of_two(cost.value());
}

void scale_matrix(SparseMatrix& a, std::span<const double> rows, std::span<const double> columns,
                  double factor) {
  Count p = 0;
  for (Index j = 0; j < a.columns(); ++j) {
    for (const Index i : a.rows_of(j)) a.values[p++] *= rows[i] * columns[j] * factor;
  }
}

void apply_scales(StandardForm& form) {
  Program& program = form.program;
  scale_matrix(program.matrix, form.row_scale, form.column_scale, 1);
  scale_matrix(program.quadratic.lower, form.column_scale, form.column_scale, form.objective_scale);
  program.constant *= form.objective_scale;
  for (Index i = 0; i < program.rows(); ++i) {
    program.row_lower[i] *= form.row_scale[i];
    program.row_upper[i] *= form.row_scale[i];
  }
  for (Index j = 0; j < program.columns(); ++j) {
    program.objective[j] *= form.column_scale[j] * form.objective_scale;
    program.column_lower[j] /= form.column_scale[j];
    program.column_upper[j] /= form.column_scale[j];
  }
}

std::vector<double> unscaled_into(std::vector<double> whole, const StandardForm& form,
                                  std::span<const double> x) {
  for (Index k = 0; k < length(x); ++k) {
    whole[form.original_column[k]] = x[k] * form.column_scale[k];
  }
  return whole;
}

}  // namespace

StandardForm standard_form(const Program& original, bool as_given) {
  StandardForm form{.objective_scale = original.maximize ? -1.0 : 1.0};
  std::vector<double> fixed(original.columns());
  for (Index j = 0; j < original.columns(); ++j) {
    if (as_given || original.column_lower[j] != original.column_upper[j]) {
      form.original_column.push_back(j);
    } else {
      fixed[j] = original.column_lower[j];
    }
  }
  form.program = restrict_columns(original, form.original_column, fixed);
  form.row_scale.assign(form.program.rows(), 1);
  form.column_scale.assign(form.program.columns(), 1);
  if (!as_given) {
    balance_logarithms(form.program.matrix, form);
    equilibrate(form.program.matrix, form);
    choose_units(form);
  }
  apply_scales(form);
  return form;
}

NaturalUnits natural_units(const Program& program) {
  const StandardForm form = standard_form(program, false);
  NaturalUnits units{unscaled_into(std::vector<double>(program.columns(), 1), form,
                                   std::vector<double>(form.column_scale.size(), 1)),
                     form.row_scale, 1 / std::abs(form.objective_scale)};
  for (double& unit : units.of_rows) unit = 1 / unit;
  return units;
}

std::vector<double> original_point(const StandardForm& form, const Program& original,
                                   std::span<const double> x) {
  return unscaled_into(original.column_lower, form, x);
}

std::vector<double> original_direction(const StandardForm& form, const Program& original,
                                       std::span<const double> x) {
  return unscaled_into(std::vector<double>(original.columns()), form, x);
}

std::vector<double> original_duals(const StandardForm& form, std::span<const double> y) {
  std::vector<double> duals(y.size());
  for (Index i = 0; i < length(y); ++i) duals[i] = y[i] * form.row_scale[i] / form.objective_scale;
  return duals;
}

}  // namespace sparsecube
