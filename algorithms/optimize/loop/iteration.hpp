#pragma once

#include "algorithms/optimize/loop/ending.hpp"

namespace sparsecube {

/// The interior-point loop. If it stalls, it ends at the best point that it has seen.
Ending iterate(LocalProgram& program, Point point, const Method& method);

}  // namespace sparsecube
