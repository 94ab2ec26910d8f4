#pragma once

#include <memory>
#include <vector>

#include "algorithms/mapping/mapping.hpp"
#include "algorithms/ordering/ordering.hpp"
#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

struct ScheduledTasks;

/// One node's part of the factor's structure. The node numbers the rows in which it has entries
/// from zero, as its slots, and so needs no vector as long as the matrix.
struct Share {
  static constexpr Index not_owned = -1;

  std::vector<Index> columns;    ///< those that it owns, ascending
  std::vector<Index> rows;       ///< the row of each slot, ascending
  std::vector<Index> column_at;  ///< for each slot, its row's place in `columns`, or not_owned
  Lists slots;                   ///< the slots of each own column's entries, diagonal first
  /// For each own column, the entries that its row has left of the diagonal, on all nodes.
  std::vector<Index> row_counts;

  /// The slot of a row in which the node has entries.
  Index slot_of(Index row) const;
  /// The place in `columns` of a column that the node owns.
  Index local_column(Index j) const;
};

/// A node that has entries in some row, to the left of the diagonal.
struct RowUser {
  int node = 0;
  Index last_column = 0;  ///< the highest of its columns with an entry in that row
};

/// The structure of a distributed factor, which the host settles before the clock starts. Rows and
/// columns are in elimination order. A node reads its own share, and of the other tables only
/// `mapping` and the entries for its own rows.
struct Layout {
  int nodes = 1;
  Ordering ordering;
  Graph graph;
  std::vector<Index> parent;
  Lists pattern;  ///< the rows below the diagonal
  Mapping mapping;
  /// For a quasi-definite matrix L·S·Lᵀ, the diagonal of S: 1 or -1. Empty if S is the identity.
  std::vector<double> signs;

  std::vector<Share> shares;
  std::shared_ptr<const ScheduledTasks> tasks;  ///< if the factorization is `tasks`

  Index columns() const { return length(parent); }
  int owner(Index j) const { return mapping[j]; }
  double sign(Index j) const { return signs.empty() ? 1 : signs[j]; }
  /// The nodes other than j's owner that have entries in row j, ascending.
  std::span<const RowUser> remote_users(Index j) const {
    return {users_.data() + user_pointers_[j], users_.data() + user_pointers_[j + 1]};
  }
  /// How many columns have a subtree that lies on more than one node.
  Index separator_columns() const;

  /// Derives the shares and the users of rows from `pattern` and `mapping`.
  void distribute();

 private:
  void find_remote_users();

  std::vector<Count> user_pointers_;
  std::vector<RowUser> users_;
};

}  // namespace sparsecube
