#pragma once

#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// row_lower ≤ matrix·x ≤ row_upper and lower ≤ x ≤ upper.
struct Inequalities {
  SparseMatrix matrix;
  std::vector<double> row_lower, row_upper;
  std::vector<double> lower, upper;
  std::vector<double> least_sizes;  ///< added to each row's terms and bound, to give its size
};

/// Moves a nearly feasible x within its bounds, until no row is violated by more than `target` of
/// its own size, or no headway is made. Each entry moves by as small a share of itself as it can,
/// so noise gives way, and becomes zero where it must.
void project(const Inequalities& system, std::vector<double>& x, double target);

}  // namespace sparsecube
