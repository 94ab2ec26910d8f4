#pragma once

#include <span>
#include <vector>

#include "algorithms/sparse/elimination.hpp"
#include "algorithms/symbolic/symbolic.hpp"

/// The analysis as node programs (Zmijewski 1987, chapters 3 and 4).
namespace sparsecube {

/// A node's columns of the matrix, with their entries on both sides of the diagonal.
struct OwnColumns {
  /// Takes them from the whole graph. The host does this, for free.
  OwnColumns(sim::Node& node, const SymbolicProblem& problem);

  /// The place in `columns` of a column that the node owns.
  Index place_of(Index j) const;

  const Mapping& owner;
  std::vector<Index> columns;  ///< ascending
  Lists rows;
  sim::Reservation memory;
};

/// The ascending rows below the diagonal, for each of a node's columns of the factor.
using ColumnStructures = std::vector<std::vector<Index>>;

/// Adds ascending rows to an ascending list, which may have some of them already.
void merge_rows(sim::Node& node, std::vector<Index>& into, std::span<const Index> rows);
/// Counts the structures, and the forest that they come from, towards the node's memory.
sim::Reservation hold_structures(sim::Node& node, const ColumnStructures& structures,
                                 Index columns);

/// Section 3.2. List j of `entries` has the columns of this node's entries in row j. They may be
/// any part of the matrix, as long as each entry is on some node. Every node gets the whole forest.
std::vector<Index> parallel_forest(sim::Node& node, const Lists& entries);

/// ColSymFact, Figure 4.1: each column's structure goes to its parent's owner.
ColumnStructures column_symbolic(sim::Node& node, const OwnColumns& own,
                                 std::span<const Index> parent);

/// RowSymFact, Figure 4.2: each row's structure is read off the forest, and then transposed.
ColumnStructures row_symbolic(sim::Node& node, const OwnColumns& own,
                              std::span<const Index> parent);

/// Section 4.3: the entries left of the diagonal in each own row of the factor. Needs no message.
std::vector<Index> count_row_entries(sim::Node& node, const OwnColumns& own,
                                     std::span<const Index> parent);

}  // namespace sparsecube
