#include "algorithms/optimize/system.hpp"

namespace sparsecube {

void add_block_systems(Registry<SystemAlgorithm>& /*table*/) {}

}  // namespace sparsecube
