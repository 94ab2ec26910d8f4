#pragma once

#include "algorithms/ordering/kernighan_lin/separators.hpp"
#include "algorithms/ordering/ordering.hpp"

namespace sparsecube::kl {

std::vector<OptionSpec> ordering_options(Width width);

/// Partitions the graph among the nodes, dissects it along the cuts, and places the columns.
Ordering order_on_nodes(const OrderingProblem& problem, const Options& options, Width width);

}  // namespace sparsecube::kl
