#include <algorithm>

#include "algorithms/symbolic/on_nodes.hpp"

namespace sparsecube {

ColumnStructures column_symbolic(sim::Node& node, const OwnColumns& own,
                                 std::span<const Index> parent) {
  const sim::Channel children = node.open_channel();
  std::vector<Index> remote_children(own.columns.size());
  for (Index j = 0; j < length(parent); ++j) {
    if (parent[j] == no_parent || own.owner[parent[j]] != node.id()) continue;
    remote_children[own.place_of(parent[j])] += own.owner[j] != node.id();
  }
  node.charge({.index_steps = 2 * Count{length(parent)}, .loop_setups = 1});

  ColumnStructures structures(own.columns.size());
  for (Index c = 0; c < length(own.columns); ++c) {
    const Index k = own.columns[c];
    node.label(k);
    node.charge({.index_steps = own.rows.size(c), .loop_setups = 1});
    merge_rows(node, structures[c], {std::ranges::upper_bound(own.rows[c], k), own.rows[c].end()});
    for (Index pending = remote_children[c]; pending > 0; --pending) {
      merge_rows(node, structures[c], node.receive({children, k}).payload.integers);
    }
    structures[c].shrink_to_fit();
    if (parent[k] == no_parent) continue;

    const auto beyond_parent = std::span(structures[c]).subspan(1);
    if (own.owner[parent[k]] == node.id()) {
      merge_rows(node, structures[own.place_of(parent[k])], beyond_parent);
    } else {
      node.send(own.owner[parent[k]], {children, parent[k]},
                {.integers = {beyond_parent.begin(), beyond_parent.end()}});
    }
  }
  const auto memory = hold_structures(node, structures, length(parent));
  return structures;
}

}  // namespace sparsecube
