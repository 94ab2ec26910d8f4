#pragma once

#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// Marks the fewest vertices that touch every edge between the vertices on the `left` and the rest.
std::vector<bool> least_cover_of_cut(const Graph& graph, const std::vector<bool>& left);

}  // namespace sparsecube
