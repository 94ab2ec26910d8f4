#pragma once

#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// Which node owns each entry of a vector. A node stores its entries in ascending order.
struct Ownership {
  Ownership() = default;
  Ownership(std::vector<Index> owners, int nodes);

  std::vector<Index> owner;
  Lists of_node;             ///< each node's entries, ascending
  std::vector<Index> local;  ///< each entry's place in its owner's list

  /// Where entry k stands after an all-gather of the nodes' parts.
  Index gathered(Index k) const {
    return static_cast<Index>(of_node.pointers[owner[k]]) + local[k];
  }
};

/// Where the vectors with an entry a row, and those with an entry a column, live.
struct Distribution {
  Ownership rows;
  Ownership columns;
};

/// Simitçi's Figure 3.1: the longest list goes to the lightest node that still has room, so that
/// both the entries and the number of lists are balanced.
Ownership pack_bins(const Lists& lists, int nodes);

/// Packs the matrix's rows, and apart from them its columns.
Distribution pack_rows_and_columns(const SparseMatrix& a, int nodes);

}  // namespace sparsecube
