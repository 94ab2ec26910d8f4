#pragma once

#include "algorithms/solve/solver.hpp"

/// The supernodal solvers. They go with any layout of blocks, and leave the factor unchanged.
namespace sparsecube {

BlockSolveStep prepare_supernodal_forward(const BlockLayout& blocks, const Options& options);
BlockSolveStep prepare_supernodal_backward(const BlockLayout& blocks, const Options& options);

}  // namespace sparsecube
