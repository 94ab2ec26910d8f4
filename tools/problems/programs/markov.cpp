#include "tools/problems/programs/program_generators.hpp"

namespace sparsecube {

void add_markov_generator(Registry<Generator>& /*table*/) {}

}  // namespace sparsecube
