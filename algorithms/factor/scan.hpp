#pragma once

#include "algorithms/factor/column_work.hpp"
#include "algorithms/factor/local_factor.hpp"

/// In the thesis's programs every node counts through all n columns to see whether it takes part.
/// The host skips the others, but the node is charged for them.
namespace sparsecube {

/// Calls visit(j, slot) for each row j in which the node has an entry, from the first to the last.
template <class Visit>
void for_each_own_row(sim::Node& node, const LocalFactor& factor, Visit visit) {
  const std::vector<Index>& rows = factor.share().rows;
  Index scanned = 0;
  for (Index slot = 0; slot < length(rows); ++slot) {
    node.label(rows[slot]);
    node.charge(work_of::scan(rows[slot] + 1 - scanned));
    scanned = rows[slot] + 1;
    visit(rows[slot], slot);
  }
  node.charge(work_of::scan(factor.layout().columns() - scanned));
}

/// Calls visit(j, c) for each own column j, which is the node's c-th, from the last to the first.
template <class Visit>
void for_each_own_column_downwards(sim::Node& node, const LocalFactor& factor, Visit visit) {
  Index unscanned = factor.layout().columns();
  for (Index c = factor.columns() - 1; c >= 0; --c) {
    const Index j = factor.share().columns[c];
    node.label(j);
    node.charge(work_of::scan(unscanned - j));
    unscanned = j;
    visit(j, c);
  }
  node.charge(work_of::scan(unscanned));
}

}  // namespace sparsecube
