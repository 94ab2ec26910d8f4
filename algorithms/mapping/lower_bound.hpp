#pragma once

#include <algorithm>

#include "algorithms/mapping/mapping.hpp"

namespace sparsecube {

/// Seconds that fan-in and fan-out need, whatever the owners and priorities. Both perform each cdiv
/// and each cmod on one node, a cmod with indexed multiply-adds. Nothing else is counted.
struct LowerBound {
  double work = 0;           ///< all cdivs and cmods, shared evenly
  double critical_path = 0;  ///< the longest chain of a cdiv, its cmod to the parent, and so on

  double seconds() const { return std::max(work, critical_path); }
};

LowerBound factor_lower_bound(const MappingProblem& problem);

}  // namespace sparsecube
