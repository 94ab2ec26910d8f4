#pragma once

#include <optional>

#include "algorithms/mapping/mapping.hpp"

namespace sparsecube {

/// Seconds that a factorization by columns needs, whatever the owners and priorities. Only `fan-in`
/// and `fan-out` have such a bound. docs/lower-bounds.md gives the argument.
std::optional<double> column_bound(const MappingProblem& problem, const Choice& factor);

}  // namespace sparsecube
