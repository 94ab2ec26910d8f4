#pragma once

#include "algorithms/optimize/multipivot/markov.hpp"
#include "algorithms/options.hpp"

namespace sparsecube {

/// What the options of the generator `markov` describe.
MarkovShape markov_shape(const Options& options, Count seed);

}  // namespace sparsecube
