#pragma once

#include "algorithms/ordering/kernighan_lin/rules.hpp"
#include "sim/work.hpp"

namespace sparsecube::kl {

enum class PairChoice {
  best_gain,  ///< Kernighan and Lin's (section 2.1)
  largest_d,  ///< the parallel algorithm's, which overlooks an edge between the two (section 2.2)
};

/// Kernighan and Lin's algorithm (1970) on one processor, applied to each cut in turn. Takes and
/// returns the node of each vertex, and adds what it did to `work`.
std::vector<Index> partition_serially(const Graph& graph, std::vector<Index> node_of, int nodes,
                                      const Rules& rules, PairChoice choice, sim::Work& work);

}  // namespace sparsecube::kl
