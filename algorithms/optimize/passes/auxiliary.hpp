#pragma once

#include "algorithms/optimize/program.hpp"

/// Linear programs that always have an optimum, and settle why a scaled program has none.
namespace sparsecube {

/// Minimizes the rows' total violation. Its first columns are the program's. If the least violation
/// is positive, its duals are a Farkas proof.
Program feasibility_program(const Program& program);

/// Finds the direction of at most `reach` in each variable that improves the objective most, among
/// those that meet no bound and no curvature.
Program ray_program(const Program& program, double reach);

}  // namespace sparsecube
