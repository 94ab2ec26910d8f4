#include "algorithms/optimize/passes/standard_form.hpp"

#include "algorithms/optimize/entries.hpp"

namespace sparsecube {
namespace {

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

void scale_matrix(SparseMatrix& a, std::span<const double> rows, std::span<const double> columns,
                  double factor) {
  Count p = 0;
  for (Index j = 0; j < a.columns(); ++j) {
    for (const Index i : a.rows_of(j)) a.values[p++] *= rows[i] * columns[j] * factor;
  }
}

void apply_scales(Program& program, const Scales& scales) {
  scale_matrix(program.matrix, scales.rows, scales.columns, 1);
  scale_matrix(program.quadratic.lower, scales.columns, scales.columns, scales.objective);
  program.constant *= scales.objective;
  for (Index i = 0; i < program.rows(); ++i) {
    program.row_lower[i] *= scales.rows[i];
    program.row_upper[i] *= scales.rows[i];
  }
  for (Index j = 0; j < program.columns(); ++j) {
    program.objective[j] *= scales.columns[j] * scales.objective;
    program.column_lower[j] /= scales.columns[j];
    program.column_upper[j] /= scales.columns[j];
  }
}

std::vector<double> unscaled_into(std::vector<double> whole, const StandardForm& form,
                                  std::span<const double> x) {
  for (Index k = 0; k < length(x); ++k) {
    whole[form.original_column[k]] = x[k] * form.scales.columns[k];
  }
  return whole;
}

}  // namespace

StandardForm standard_form(const Program& original, bool as_given) {
  StandardForm form;
  std::vector<double> fixed(original.columns());
  for (Index j = 0; j < original.columns(); ++j) {
    if (as_given || original.column_lower[j] != original.column_upper[j]) {
      form.original_column.push_back(j);
    } else {
      fixed[j] = original.column_lower[j];
    }
  }
  form.program = restrict_columns(original, form.original_column, fixed);
  form.scales = unit_scales(form.program);
  form.scales.objective = original.maximize ? -1 : 1;
  apply_scales(form.program, form.scales);
  return form;
}

StandardForm rescaled(StandardForm form, const Scales& scales) {
  apply_scales(form.program, scales);
  for (Index i = 0; i < length(scales.rows); ++i) form.scales.rows[i] *= scales.rows[i];
  for (Index j = 0; j < length(scales.columns); ++j) form.scales.columns[j] *= scales.columns[j];
  form.scales.objective *= scales.objective;
  return form;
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
  for (Index i = 0; i < length(y); ++i)
    duals[i] = y[i] * form.scales.rows[i] / form.scales.objective;
  return duals;
}

}  // namespace sparsecube
