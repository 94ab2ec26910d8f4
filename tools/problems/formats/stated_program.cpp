#include "tools/problems/formats/stated_program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "tools/problems/formats/symmetry.hpp"

namespace sparsecube {
namespace {

/// Refuses a repeat, which some solvers add and others let replace the first. `complaint` has
/// places for the names of the column and the row.
SparseMatrix assemble_once(const Listing& listing, const NameTable& rows, const NameTable& columns,
                           std::string_view complaint, const Lines& file) {
  SparseMatrix matrix = assemble(rows.count(), columns.count(), listing.entries);
  if (matrix.values.size() == listing.entries.size()) return matrix;
  const std::size_t k = first_repeat(listing.entries).value();
  const Entry& entry = listing.entries[k];
  file.fail(listing.lines[k], fmt::format(fmt::runtime(complaint), quote(columns[entry.column]),
                                          quote(rows[entry.row])));
}

std::pair<double, double> interval_of(const StatedRow& row) {
  const double side = row.right_side.value_or(0);
  if (row.upper) return {side, *row.upper};
  const double width = row.range ? std::abs(*row.range) : row.type == 'e' ? 0 : infinity;
  const bool is_upper = row.type == 'l' || (row.type == 'e' && row.range.value_or(0) < 0);
  if (is_upper) return {width == infinity ? -infinity : side - width, side};
  return {side, width == infinity ? infinity : side + width};
}

/// Returns each row's number among the constraints, or -1 for a free row.
std::vector<Index> add_constraints(const StatedProgram& model, Program& program, const Lines& file,
                                   Warnings& warnings) {
  std::vector<Index> number(model.rows.size(), -1);
  bool has_warned = false;
  for (Index i = 0; i < length(model.rows); ++i) {
    const StatedRow& row = model.rows[i];
    const std::string_view name = model.row_names[i];
    if (row.type == 'n') {
      if (i == model.objective_row || std::exchange(has_warned, true)) continue;
      warnings.push_back(file.at(
          row.line, fmt::format("the objective is {}, and other N rows such as {} are ignored",
                                quote(model.row_names[model.objective_row]), quote(name))));
      continue;
    }
    const auto [lower, upper] = interval_of(row);
    if (lower == infinity || upper == -infinity) {
      file.fail(row.line, "no value can meet the infinite right-hand side of " + quote(name));
    }
    number[i] = length(program.row_names);
    program.row_names.emplace_back(name);
    program.row_lower.push_back(lower);
    program.row_upper.push_back(upper);
  }
  return number;
}

void add_coefficients(const StatedProgram& model, const std::vector<Index>& number,
                      Program& program, const Lines& file) {
  const SparseMatrix all = assemble_once(model.coefficients, model.row_names, model.column_names,
                                         "the coefficient of column {} in row {} is given twice, "
                                         "and solvers disagree on what that means; give it once",
                                         file);
  program.matrix = select_entries(
      all, [&](const Entry& entry) { return number[entry.row] >= 0 && entry.value != 0; });
  program.matrix.rows = length(program.row_names);
  for (Index& i : program.matrix.pattern.indices) i = number[i];
  for (Index j = 0; j < all.columns(); ++j) {
    program.objective.push_back(value_at(all, model.objective_row, j));
  }
  if (model.objective_row < 0) return;
  const StatedRow& objective = model.rows[model.objective_row];
  program.constant -= objective.right_side.value_or(0);
  if (std::isinf(program.constant)) file.fail(objective.line, "the objective constant is infinite");
}

void add_bounds(const StatedProgram& model, Program& program, const Lines& file,
                Warnings& warnings) {
  std::vector<Index> freed;
  for (Index j = 0; j < length(model.columns); ++j) {
    const StatedColumn& column = model.columns[j];
    if (!column.lower && column.upper < 0) freed.push_back(j);
    const double lower = column.lower.value_or(column.upper < 0 ? -infinity : 0);
    if (lower == infinity || column.upper == -infinity) {
      file.fail(column.line,
                "no value can meet the infinite bound of " + quote(model.column_names[j]));
    }
    program.column_lower.push_back(column.may_be_zero ? std::min(lower, 0.0) : lower);
    program.column_upper.push_back(column.may_be_zero ? std::max(column.upper, 0.0) : column.upper);
  }
  if (freed.empty()) return;
  warnings.push_back(file.at(
      model.columns[freed[0]].line,
      fmt::format("column {} has a negative upper bound and no lower one, so its lower bound "
                  "became minus infinity{}",
                  quote(model.column_names[freed[0]]),
                  freed.size() > 1 ? fmt::format(" (as did {} more)", freed.size() - 1) : "")));
}

void warn_of_relaxation(const StatedProgram& model, const Lines& file, Warnings& warnings) {
  const auto relaxed = std::count_if(
      model.columns.begin(), model.columns.end(),
      [](const StatedColumn& column) { return column.is_integer || column.may_be_zero; });
  if (relaxed == 0) return;
  const auto unbounded = std::count_if(
      model.columns.begin(), model.columns.end(),
      [](const StatedColumn& column) { return column.is_integer && column.line == 0; });
  warnings.push_back(
      file.at(model.first_integer_line,
              fmt::format("integer and semicontinuous columns ({} here) are relaxed to continuous "
                          "ones, and keep their bounds; an integer column with none ({} here) gets "
                          "the bounds [0, infinity), not the [0, 1] of some solvers",
                          relaxed, unbounded)));
}

void require_symmetric_qmatrix(const StatedProgram& model, const SparseMatrix& q, const Lines& file,
                               Warnings& warnings) {
  const std::optional<Asymmetry> odd = find_asymmetry(q, model.quadratic.written);
  if (!odd) return;
  const auto& entries = model.quadratic.entries;
  const auto listed = std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) {
    return entry.row == odd->entry.row && entry.column == odd->entry.column;
  });
  const Count line = model.quadratic.lines[listed - entries.begin()];
  if (odd->is_rounding) return warnings.push_back(file.at(line, rounding_warning(*odd, "QMATRIX")));
  file.fail(line,
            fmt::format("QMATRIX must list {} and {} in both orders with one value; for a single "
                        "triangle, write QUADOBJ",
                        quote(model.column_names[odd->entry.column]),
                        quote(model.column_names[odd->entry.row])));
}

SymmetricMatrix quadratic_term(const StatedProgram& model, const Lines& file, Warnings& warnings) {
  if (model.quadratic.entries.empty()) return {};
  const bool is_whole = model.quadratic.symmetry == Symmetry::general;
  const SparseMatrix q =
      assemble_once(model.quadratic, model.column_names, model.column_names,
                    is_whole ? "QMATRIX lists {} and {} twice in one order"
                             : "QUADOBJ and QSECTION list one triangle, but {} and {} come twice; "
                               "for both triangles, write QMATRIX",
                    file);
  if (is_whole) require_symmetric_qmatrix(model, q, file, warnings);
  SparseMatrix lower = select_entries(is_whole ? symmetric_part(q) : q,
                                      [](const Entry& entry) { return entry.value != 0; });
  if (lower.nonzeros() == 0) return {};
  return {std::move(lower)};
}

}  // namespace

void StatedProgram::add_row(const StatedRow& row, const Lines& file) {
  if (length(rows) >= most_names) {
    require_within_limit("order", length(rows) + 1.0, file.at("the row count"));
  }
  rows.push_back(row);
}

Index StatedProgram::add_column(std::string_view name, const Lines& file) {
  if (length(columns) >= most_names) {
    require_within_limit("order", length(columns) + 1.0, file.at("the column count"));
  }
  columns.emplace_back();
  return column_names.add(name);
}

void StatedProgram::add_entry(Listing& listing, const Entry& entry, const Lines& file) const {
  if (const auto count = static_cast<Count>(listing.entries.size()); count >= most_entries) {
    require_within_limit("entries", static_cast<double>(count + 1), file.at("the entry count"));
  }
  listing.add(entry, file.number());
}

void StatedProgram::relax(bool& property, const Lines& file) {
  property = true;
  if (first_integer_line == 0) first_integer_line = file.number();
}

double StatedProgram::bound_from(std::string_view word, const Lines& file) {
  const double value = file.real_or_infinite(word);
  const double size = std::abs(value);
  if (size < 1e20) return value;
  if (size > 1e20 && size < 1e30 && first_huge_bound_line == 0)
    first_huge_bound_line = file.number();
  return std::copysign(infinity, value);
}

Program to_program(const StatedProgram& model, const Lines& file, Warnings& warnings) {
  Program program{.maximize = model.maximize, .column_names = model.column_names.strings()};
  const std::vector<Index> number = add_constraints(model, program, file, warnings);
  add_coefficients(model, number, program, file);
  add_bounds(model, program, file, warnings);
  program.quadratic = quadratic_term(model, file, warnings);
  warn_of_relaxation(model, file, warnings);
  if (model.first_huge_bound_line > 0) {
    warnings.push_back(file.at(model.first_huge_bound_line,
                               "a bound of 1e20 or more counts as infinite; if this one is meant "
                               "to bind, state the program in larger units"));
  }
  return program;
}

}  // namespace sparsecube
