#include "tools/problems/programs/program_generators.hpp"

namespace sparsecube {

void add_alm_generator(Registry<Generator>& /*table*/) {}

}  // namespace sparsecube
