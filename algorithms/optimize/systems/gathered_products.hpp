#pragma once

#include "algorithms/optimize/systems/system.hpp"

namespace sparsecube {

/// Simitçi's Figures 3.2 and 3.3: a node gathers the whole vector, then takes its inner product
/// with each of its own rows or columns. The matrix is stored both ways.
MakeProducts gathered_products(const Program& program, const Distribution& distribution);

}  // namespace sparsecube
