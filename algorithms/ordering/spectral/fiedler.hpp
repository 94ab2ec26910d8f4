#pragma once

#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// The eigenvector of the second least eigenvalue of a connected graph's Laplacian, by Lanczos's
/// method. On a very long graph the method stops early, with a vector that is merely smooth.
std::vector<double> fiedler_vector(const Graph& graph);

}  // namespace sparsecube
