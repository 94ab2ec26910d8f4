#pragma once

#include "algorithms/optimize/systems/system.hpp"

namespace sparsecube {

/// The normal equations after Karypis, Gupta and Kumar (1994). The vectors lie on the first column
/// of a grid of nodes. Entry (i, j) of A·D·Aᵀ is the inner product of two sparse rows, formed in
/// the grid row of i and the grid column of j, which are drawn at random. It then travels to the
/// factor's owner along one dimension of the cube after another.
PreparedSystem grid_system(const SystemProblem& problem, const Options& options);

}  // namespace sparsecube
