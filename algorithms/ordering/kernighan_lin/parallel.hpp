#pragma once

#include "algorithms/ordering/kernighan_lin/rules.hpp"
#include "algorithms/ordering/local_graph.hpp"

namespace sparsecube::kl {

/// What became of a cut, for the results. The edges are those of this node's vertices.
struct CutHistory {
  Count starting_edges = 0;
  Count edges = 0;
  Count passes = 0;
};

/// The edges from this node's vertices to the other half of a range.
Count edges_across(const LocalGraph& graph, NodeRange range, int node);

/// ParallelKL (Zmijewski 1987, Figure 2.1). Afterwards a node knows on which side of each cut
/// around it every vertex lies. Returns the history of those cuts, by level.
std::vector<CutHistory> partition_in_parallel(sim::Node& node, LocalGraph& graph,
                                              const Rules& rules);

}  // namespace sparsecube::kl
