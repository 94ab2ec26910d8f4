#pragma once

#include "algorithms/optimize/multipivot/dominant_program.hpp"
#include "algorithms/optimize/program.hpp"

namespace sparsecube {

/// A random discounted Markov decision problem, after Oh 1993, section 4.
struct MarkovShape {
  Index blocks = 1;     ///< K: the constraints of each variable
  Index variables = 1;  ///< m
  double density = 1;   ///< the share of the other variables that a constraint holds
  Count seed = 0;

  Count constraints() const { return Count{blocks} * variables; }
  /// The entries off the diagonal in the first `count` constraints, taken variable by variable.
  Count entries_before(Count count) const;
  Count nonzeros() const { return constraints() + entries_before(constraints()); }
};

/// Each variable has a random stream of its own, so the problem is the same on any number of nodes.
DominantProgram markov_program(const MarkovShape& shape);

/// The same problem written out, block after block, with free variables.
Program expand_markov(const MarkovShape& shape);

}  // namespace sparsecube
