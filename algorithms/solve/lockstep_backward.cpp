#include "algorithms/solve/pipelined_solvers.hpp"
#include "algorithms/solve/substitution.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {

void lockstep_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x) {
  const Layout& layout = factor.layout();
  const Share& share = factor.share();
  std::vector<double> sums(factor.columns());
  const auto memory = node.hold({2 * Count{factor.columns()}, factor.columns()});

  // The node looks at the last unused entry of each unsolved column, to see whether it is in the
  // row at hand. The host finds the same columns through a list for each row.
  const Lists columns_in_row = transpose(share.slots, length(share.rows));
  std::vector<Index> last_unused(factor.columns());
  for (Index c = 0; c < factor.columns(); ++c) last_unused[c] = share.slots.size(c) - 1;
  Index unsolved = factor.columns();
  Index slot = length(share.rows) - 1;

  for (Index j = layout.columns() - 1; j >= 0; --j) {
    node.label(j);
    double value = 0;
    if (layout.owner(j) == node.id()) {
      const Index c = --unsolved;
      value = x[c] = substitute(node, x[c], sums[c], factor.column(c)[0]);
    }
    value = sim::broadcast(node, layout.owner(j), {.reals = {value}}).reals[0];
    node.charge({.index_steps = 2 + Count{unsolved}, .loop_setups = 1});
    if (slot < 0 || share.rows[slot] != j) continue;
    for (const Index c : columns_in_row[slot--]) {
      if (c >= unsolved) continue;
      sums[c] += value * factor.column(c)[last_unused[c]--];
      node.charge({.indexed_multiply_adds = 1, .index_steps = 1});
      sim::mention(node, share.columns[c], sums[c]);
    }
    sim::note(node, "update");
  }
}

}  // namespace sparsecube
