#pragma once

#include <vector>

#include "sim/node.hpp"

namespace sparsecube {

/// Wraps rows around the nodes in the order of the Gray code. On a whole cube, the owners of two
/// consecutive rows are then neighbours. A smaller set of nodes keeps the order and skips the rest.
class GrayRing {
 public:
  explicit GrayRing(int nodes);

  int nodes() const { return static_cast<int>(ring_.size()); }
  int owner(Index row) const { return ring_[(row + nodes()) % nodes()]; }
  /// The rows below `order` that a node owns, ascending.
  std::vector<Index> rows_of(int node, Index order) const;

 private:
  std::vector<int> ring_;
};

/// Returns the root's payload on every node. The dimensions of the broadcast tree are rotated so
/// that the root's neighbour `next`, which will be the next root, is served first (Oh 1993,
/// Algorithm 2.3). Nodes that are no whole cube use the plain tree.
sim::Payload rotating_broadcast(sim::Node& node, int root, int next, sim::Tag tag,
                                sim::Payload payload);

}  // namespace sparsecube
