#pragma once

#include <vector>

#include "algorithms/optimize/systems/system.hpp"

namespace sparsecube {

/// Solves the Newton equations by factoring their ReducedMatrix with the problem's stages. Vectors
/// are bin-packed and the factor is mapped by its tree, so each solve moves between the two.
PreparedSystem direct_system(const SystemProblem& problem, std::vector<Index> kept);

}  // namespace sparsecube
