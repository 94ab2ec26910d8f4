#pragma once

#include <vector>

#include "algorithms/factor/blocks/block_layout.hpp"
#include "algorithms/factor/blocks/transfer.hpp"

namespace sparsecube {

/// Forward solves with L, and backward with its transpose.
enum class Sweep { forward, backward };

/// The tables of a solve with a factor in pieces. A node's own subtrees need no messages but one
/// exchange of their boundary with the rest. The shared panels above them are solved one by one.
struct SolvePlan {
  /// A node's part in solving for one shared panel: its segments that multiply known values into
  /// that panel's equations, in the order in which those values are found.
  struct Step {
    Index panel = 0;
    std::vector<Segment> segments;
  };

  struct NodePlan {
    /// The node's vector has the entries of its diagonal blocks, and then the boundary: the rows
    /// of its local panels whose diagonal lies on another node.
    Index boundary = 0;
    std::vector<Index> local_panels;
    Lists slots;  ///< in that vector, of each local panel's rows below the diagonal block
    std::vector<Step> steps;
  };

  SolvePlan(const BlockLayout& blocks, Sweep direction);

  Sweep sweep;
  std::vector<NodePlan> nodes;
  Transfer boundaries;  ///< from each node's boundary to the nodes with those rows' diagonals
  /// For each panel: how many other nodes send sums for it, and which need its values, by urgency.
  std::vector<Index> senders;
  std::vector<std::vector<int>> users;
};

}  // namespace sparsecube
