#include "algorithms/factor/column_work.hpp"
#include "algorithms/solve/pipelined_solvers.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {
namespace {

/// `next` has, for each column, those whose turn comes after it: the one below it in its separator,
/// or the top ones of the parts that the separator divides.
void separator_backward(sim::Node& node, const LocalFactor& factor, const Lists& next,
                        std::span<double> x) {
  const Layout& layout = factor.layout();
  const Share& share = factor.share();
  const sim::Channel channel = node.open_channel();
  KnownValues known(node, factor, /*tests=*/0);
  sim::Payload solved;  // all columns from the top of the dissection down to here, and their values
  Index filed = 0;

  // The node stores all the values that it is sent. The host skips those that it has.
  const auto file_values = [&] {
    node.charge(work_of::pick(length(solved.reals)));
    for (; filed < length(solved.reals); ++filed) {
      const Index slot = share.slot_of(solved.integers[filed]);
      if (slot < length(share.rows) && share.rows[slot] == solved.integers[filed]) {
        known.set(slot, solved.reals[filed]);
      }
    }
  };
  for (Index c = factor.columns() - 1; c >= 0; --c) {
    const Index j = share.columns[c];
    node.label(j);
    const Index before = layout.ordering.dissection[j];
    if (before != no_parent && layout.owner(before) != node.id()) {
      solved = node.receive({channel, j}).payload;
      file_values();
    }
    x[c] = known.solve(c, x[c], [](Index /*slot*/) {
      throw RunError("the ordering's separators do not separate the matrix");
    });
    solved.integers.push_back(j);
    solved.reals.push_back(x[c]);
    ++filed;
    node.charge({.index_steps = 2 + 2 * Count{next.size(j)}, .word_copies = 2});
    for (const Index k : next[j]) {
      if (layout.owner(k) != node.id()) node.send(layout.owner(k), {channel, k}, solved);
    }
  }
  const auto memory = node.hold({filed, filed});
}

}  // namespace

SolveStep prepare_separator_backward(const Layout& layout) {
  return [next = group_by(layout.ordering.dissection, layout.columns())](
             sim::Node& node, const LocalFactor& factor, std::span<double> x) {
    separator_backward(node, factor, next, x);
  };
}

}  // namespace sparsecube
