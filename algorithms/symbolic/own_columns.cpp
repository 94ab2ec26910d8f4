#include <algorithm>

#include "algorithms/symbolic/on_nodes.hpp"

namespace sparsecube {

OwnColumns::OwnColumns(sim::Node& node, const SymbolicProblem& problem) : owner(problem.mapping) {
  for (Index j = 0; j < problem.graph.count(); ++j) {
    if (owner[j] != node.id()) continue;
    columns.push_back(j);
    rows.indices.insert(rows.indices.end(), problem.graph[j].begin(), problem.graph[j].end());
    rows.end_list();
  }
  memory =
      node.hold({.integers = problem.graph.count() + 2 * Count{rows.count()} + rows.entries()});
}

Index OwnColumns::place_of(Index j) const {
  return static_cast<Index>(std::ranges::lower_bound(columns, j) - columns.begin());
}

void merge_rows(sim::Node& node, std::vector<Index>& into, std::span<const Index> rows) {
  std::vector<Index> merged;
  merged.reserve(into.size() + rows.size());
  std::ranges::set_union(into, rows, std::back_inserter(merged));
  node.charge({.index_steps = Count{length(into)} + length(rows),
               .word_copies = length(merged),
               .loop_setups = 1});
  into = std::move(merged);
}

sim::Reservation hold_structures(sim::Node& node, const ColumnStructures& structures,
                                 Index columns) {
  Count integers = columns;
  for (const std::vector<Index>& rows : structures) integers += length(rows) + 1;
  return node.hold({.integers = integers});
}

}  // namespace sparsecube
