#pragma once

#include <functional>

#include <vector>

#include "algorithms/factor/blocks/block_layout.hpp"
#include "algorithms/factor/blocks/transfer.hpp"

/// Pairs what the columns' owners hold, the near side, with the same entries in the blocks.
namespace sparsecube {

/// The entries in the graph of the matrix, and its diagonal.
Transfer pair_matrix_entries(const BlockLayout& blocks);
Transfer pair_factor_entries(const BlockLayout& blocks);
Transfer pair_vector_entries(const BlockLayout& blocks);

/// Is given the row and column of each entry of the matrix's lower triangle, and where it lies.
using VisitEntry = std::function<void(Index, Index, Transfer::Place)>;
void for_each_matrix_entry(const Layout& layout, const VisitEntry& visit);
void for_each_matrix_entry(const BlockLayout& blocks, const VisitEntry& visit);

/// Where a vector's entry for column j lies.
Transfer::Place place_of_unknown(const Layout& layout, Index j);
Transfer::Place place_of_unknown(const BlockLayout& blocks, Index j);

/// On the host: each node's columns of the factor, end to end, from each node's pieces.
std::vector<std::vector<double>> gather_columns(const BlockLayout& blocks,
                                                const std::vector<std::vector<double>>& pieces);

}  // namespace sparsecube
