#pragma once

#include "tools/problems/problem.hpp"

/// The rows of `generators()` that make linear and quadratic programs.
namespace sparsecube {

void add_random_lp_generator(Registry<Generator>& table);
void add_multicommodity_generator(Registry<Generator>& table);
void add_markov_generator(Registry<Generator>& table);
void add_alm_generator(Registry<Generator>& table);

}  // namespace sparsecube
