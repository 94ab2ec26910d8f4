#include <algorithm>

#include "algorithms/symbolic/on_nodes.hpp"

namespace sparsecube {
namespace {

/// Within a separator a child's rows mostly include all of its parent's. Then they are kept as they
/// came, with no merge, as in SPARSPAK.
void add_child(sim::Node& node, std::vector<Index>& rows, std::vector<Index> of_child) {
  auto theirs = of_child.begin();
  const bool included = std::ranges::all_of(rows, [&](Index row) {
    theirs = std::find_if(theirs, of_child.end(), [row](Index other) { return other >= row; });
    return theirs != of_child.end() && *theirs == row;
  });
  node.charge({.index_steps = theirs - of_child.begin() + 1, .loop_setups = 1});
  if (included) {
    rows = std::move(of_child);
  } else {
    merge_rows(node, rows, of_child);
  }
}

std::vector<Index> count_children(sim::Node& node, const OwnColumns& own,
                                  std::span<const Index> parent) {
  std::vector<Index> children(own.columns.size());
  for (const Index up : parent) {
    if (up != no_parent && own.owner[up] == node.id()) ++children[own.place_of(up)];
  }
  node.charge({.index_steps = 2 * Count{length(parent)}, .loop_setups = 1});
  return children;
}

}  // namespace

ColumnStructures column_symbolic(sim::Node& node, const OwnColumns& own,
                                 std::span<const Index> parent) {
  const sim::Channel channel = node.open_channel();
  std::vector<Index> pending = count_children(node, own, parent);
  ColumnStructures structures(own.columns.size());
  Index unfinished = length(own.columns);
  const auto finish = [&](Index c) {
    --unfinished;
    const Index up = parent[own.columns[c]];
    if (up == no_parent) return;
    node.send(own.owner[up], {channel, up}, {{structures[c].begin() + 1, structures[c].end()}});
  };

  for (Index c = 0; c < length(own.columns); ++c) {
    node.label(own.columns[c]);
    node.charge({.index_steps = own.rows.size(c), .loop_setups = 1});
    structures[c].assign(std::ranges::upper_bound(own.rows[c], own.columns[c]), own.rows[c].end());
    if (pending[c] == 0) finish(c);
  }
  while (unfinished > 0) {
    sim::Message child = node.receive_any(channel);
    const Index c = own.place_of(child.tag.index);
    node.label(child.tag.index);
    // A structure from another node has been copied on its way, and one from this node has not.
    if (child.source == node.id()) node.charge({.word_copies = length(child.payload.integers)});
    add_child(node, structures[c], std::move(child.payload.integers));
    if (--pending[c] == 0) finish(c);
  }
  const auto memory = hold_structures(node, structures, length(parent));
  return structures;
}

}  // namespace sparsecube
