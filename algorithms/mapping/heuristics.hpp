#pragma once

#include "algorithms/mapping/mapping.hpp"

namespace sparsecube {

/// Deals the columns out in turn. Balances the work well and ignores communication.
Mapping wrap(const MappingProblem& problem);

/// Gives each node one run of consecutive columns. Sends little and balances badly.
Mapping block(const MappingProblem& problem);

/// Geist and Ng (1989), as in Simitçi (1994), Figures 4.8 and 4.9. Splits the tree into branches
/// until they can be packed with the lightest node's work above `balance` times the heaviest's, and
/// wraps the columns above the branches.
Mapping geist_ng(const MappingProblem& problem, double balance);

}  // namespace sparsecube
