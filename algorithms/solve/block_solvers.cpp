#include "algorithms/solve/solver.hpp"

// These rows have no `prepare`, since DirectSolver plans their solves from the factor's blocks.
namespace sparsecube {

std::vector<TriangularSolver> forward_block_solvers() {
  return {{.name = "supernodal",
           .summary = "By dense blocks: one sum for each panel goes to its diagonal block",
           .uses_blocks = true}};
}

std::vector<TriangularSolver> backward_block_solvers() {
  return {{.name = "supernodal",
           .summary = "By dense blocks: a panel's values go together to the nodes that need them",
           .uses_blocks = true}};
}

}  // namespace sparsecube
