#pragma once

#include <algorithm>

#include "algorithms/mapping/mapping.hpp"

namespace sparsecube {

/// Seconds that fan-in and fan-out need, whatever the owners and priorities. Both perform each cdiv
/// and each cmod on one node, a cmod with indexed multiply-adds. Nothing else is counted.
/// Under noise, every stretch of work is taken at its quickest.
struct LowerBound {
  double work = 0;           ///< all cdivs and cmods, shared by the nodes' speeds
  double critical_path = 0;  ///< the longest chain of a cdiv, its cmod to the parent, and so on,
                             ///< on the fastest node

  double seconds() const { return std::max(work, critical_path); }
};

LowerBound factor_lower_bound(const MappingProblem& problem);

}  // namespace sparsecube
