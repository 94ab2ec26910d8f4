#include "algorithms/factor/row_lists.hpp"
#include "algorithms/factor/scan.hpp"
#include "algorithms/solve/column_solvers.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {

void fan_in_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y) {
  const Layout& layout = factor.layout();
  const sim::Channel sums = node.open_channel();
  RowLists solved(factor.share());
  const auto memory = node.hold({.integers = solved.integers()});

  for_each_own_row(node, factor, [&](Index j, Index slot) {
    double sum = 0;
    const Count entries = solved.visit_row(
        slot, [&](Index k, Index place) { sum += y[k] * factor.column(k)[place]; });
    node.charge(sim::Work{.indexed_multiply_adds = entries, .loop_setups = 1} +
                work_of::relink(entries));
    sim::note(node, "sum", entries, sum);
    if (layout.owner(j) != node.id()) {
      node.send(layout.owner(j), {sums, j}, {.reals = {sum}});
      return;
    }
    for (Index pending = length(layout.remote_users(j)); pending > 0; --pending) {
      sum += node.receive({sums, j}).payload.reals[0];
      node.charge({.dense_multiply_adds = 1});
    }
    const Index c = factor.share().column_at[slot];
    y[c] = substitute(node, y[c], sum, factor.column(c)[0]);
    solved.add(c);
  });
}

}  // namespace sparsecube
