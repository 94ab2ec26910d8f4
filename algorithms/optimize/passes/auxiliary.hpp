#pragma once

#include "algorithms/optimize/passes/standard_form.hpp"

/// Linear programs that always have an optimum, and settle why another program has none.
namespace sparsecube {

/// Minimizes the rows' total violation, each measured in the row's own unit. Its first
/// columns are the program's. If the least violation is positive, its duals are a Farkas proof.
Program feasibility_program(const Program& program, const NaturalUnits& units);

/// Finds the direction of at most one unit in each variable that improves the objective most, among
/// those that meet no bound and no curvature.
Program ray_program(const Program& program, const NaturalUnits& units);

}  // namespace sparsecube
