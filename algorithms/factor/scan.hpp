#pragma once

#include "algorithms/factor/local_factor.hpp"

namespace sparsecube {

/// In the thesis's programs every node counts through all n columns, and looks up two things about
/// each to see whether it takes part. The host skips the others, but the node is charged for them.
inline void charge_scan(sim::Node& node, Count columns) {
  node.charge({.index_steps = 2 * columns});
}

/// Calls visit(j, slot) for each row j in which the node has an entry, from the first to the last.
template <class Visit>
void for_each_own_row(sim::Node& node, const LocalFactor& factor, Visit visit) {
  const std::vector<Index>& rows = factor.share().rows;
  Index scanned = 0;
  for (Index slot = 0; slot < length(rows); ++slot) {
    node.label(rows[slot]);
    charge_scan(node, rows[slot] + 1 - scanned);
    scanned = rows[slot] + 1;
    visit(rows[slot], slot);
  }
  charge_scan(node, factor.layout().columns() - scanned);
}

/// Calls visit(j, c) for each own column j, which is the node's c-th, from the last to the first.
template <class Visit>
void for_each_own_column_downwards(sim::Node& node, const LocalFactor& factor, Visit visit) {
  Index unscanned = factor.layout().columns();
  for (Index c = factor.columns() - 1; c >= 0; --c) {
    const Index j = factor.share().columns[c];
    node.label(j);
    charge_scan(node, unscanned - j);
    unscanned = j;
    visit(j, c);
  }
  charge_scan(node, unscanned);
}

}  // namespace sparsecube
