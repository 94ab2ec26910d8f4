#pragma once

#include <span>
#include <vector>

#include "algorithms/optimize/passes/scaling.hpp"

namespace sparsecube {

/// The program that the nodes solve, and the way back to the user's.
///
/// It minimizes, has no names, and keeps every row in its place, so `blocks` still holds. Slacks
/// are no columns: row i reads aᵢᵀx - wᵢ = 0, and wᵢ has the row's bounds and lives with the row.
/// A row or a column may be empty, and rows may depend on each other.
struct StandardForm {
  Program program;
  std::vector<Index> original_column;  ///< fixed columns may have been taken out
  Scales scales;                       ///< the objective's is negative for a maximum
};

/// In the user's units. Takes out the fixed columns, unless `as_given`.
StandardForm standard_form(const Program& original, bool as_given);

StandardForm rescaled(StandardForm form, const Scales& scales);

/// The original's variables at the point `x` of the standard form.
std::vector<double> original_point(const StandardForm& form, const Program& original,
                                   std::span<const double> x);
/// The same for a direction, along which the fixed columns don't move.
std::vector<double> original_direction(const StandardForm& form, const Program& original,
                                       std::span<const double> x);
/// The rate at which the original's objective changes with each row's bound.
std::vector<double> original_duals(const StandardForm& form, std::span<const double> y);

}  // namespace sparsecube
