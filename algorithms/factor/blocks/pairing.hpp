#pragma once

#include <vector>

#include "algorithms/factor/blocks/block_layout.hpp"
#include "algorithms/factor/blocks/transfer.hpp"

/// Pairs what the columns' owners hold, the near side, with the same entries in the blocks.
namespace sparsecube {

/// The entries in the graph of the matrix, and its diagonal.
Transfer pair_matrix_entries(const BlockLayout& blocks);
Transfer pair_factor_entries(const BlockLayout& blocks);
Transfer pair_vector_entries(const BlockLayout& blocks);

/// On the host: each node's columns of the factor, end to end, from each node's pieces.
std::vector<std::vector<double>> gather_columns(const BlockLayout& blocks,
                                                const std::vector<std::vector<double>>& pieces);

}  // namespace sparsecube
