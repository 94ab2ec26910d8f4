#pragma once

#include <span>
#include <vector>

#include "algorithms/optimize/program.hpp"

namespace sparsecube {

/// The program that the nodes solve, and the way back to the user's.
///
/// It minimizes, has no names, and keeps every row in its place, so `blocks` still holds. Slacks
/// are no columns: row i reads aᵢᵀx - wᵢ = 0, and wᵢ has the row's bounds and lives with the row.
/// A row or a column may be empty, and rows may depend on each other.
struct StandardForm {
  Program program;
  std::vector<Index> original_column;  ///< fixed columns may have been taken out
  std::vector<double> row_scale;       ///< each row was multiplied by this
  std::vector<double> column_scale;    ///< an original variable is this times the scaled one
  double objective_scale = 1;          ///< multiplied the objective; negative for a maximum
};

/// Takes out the fixed columns and scales by powers of two, unless `as_given`.
StandardForm standard_form(const Program& original, bool as_given);

/// The size that scaling finds natural for each of a program's variables and rows' activities.
struct NaturalUnits {
  std::vector<double> of_columns;
  std::vector<double> of_rows;
  double of_objective = 1;
};

NaturalUnits natural_units(const Program& program);

/// The original's variables at the point `x` of the standard form.
std::vector<double> original_point(const StandardForm& form, const Program& original,
                                   std::span<const double> x);
/// The same for a direction, along which the fixed columns don't move.
std::vector<double> original_direction(const StandardForm& form, const Program& original,
                                       std::span<const double> x);
/// The rate at which the original's objective changes with each row's bound.
std::vector<double> original_duals(const StandardForm& form, std::span<const double> y);

}  // namespace sparsecube
