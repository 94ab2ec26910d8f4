#pragma once

#include <vector>

#include "algorithms/optimize/loop/newton.hpp"

namespace sparsecube {

/// Where the loop ended on one node. All nodes have the same status and history.
struct Ending {
  /// `infeasible` and `unbounded` only say that y or x looks like a certificate.
  Status status = Status::stalled;
  Point point;
  std::vector<Measures> history;  ///< of the starting point, and after each iteration
  LinearSolve last_solve;         ///< only at the iteration limit
};

/// An ending on its way from a node to the host.
sim::Payload pack(Ending ending);
Ending unpack_ending(const sim::Payload& payload);

}  // namespace sparsecube
