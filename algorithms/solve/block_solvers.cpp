#include "algorithms/solve/solver.hpp"

namespace sparsecube {

std::vector<TriangularSolver> forward_block_solvers() { return {}; }
std::vector<TriangularSolver> backward_block_solvers() { return {}; }

}  // namespace sparsecube
