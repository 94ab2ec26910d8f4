#include "tools/problems/programs/program_generators.hpp"

namespace sparsecube {

void add_random_lp_generator(Registry<Generator>& /*table*/) {}

}  // namespace sparsecube
