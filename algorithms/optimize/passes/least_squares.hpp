#pragma once

#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// A short u that brings each entry of B·u - r within `accuracy`, or failing that, makes it small.
/// No row of B may be much longer than 1.
std::vector<double> shortest_solution(const SparseMatrix& b, const std::vector<double>& r,
                                      double accuracy);

}  // namespace sparsecube
