#include "algorithms/factor/aggregator.hpp"
#include "algorithms/factor/methods.hpp"
#include "algorithms/factor/row_lists.hpp"
#include "algorithms/factor/scan.hpp"

namespace sparsecube {

void fan_in(sim::Node& node, LocalFactor& factor) {
  const Layout& layout = factor.layout();
  const Share& share = factor.share();
  const sim::Channel updates = node.open_channel();
  Aggregator aggregator(node, factor);
  RowLists finished(share);
  const auto memory = node.hold({.integers = finished.integers()});
  std::vector<Aggregator::Source> sources;

  for_each_own_row(node, factor, [&](Index j, Index slot) {
    sources.clear();
    finished.visit_row(slot, [&](Index k, Index place) { sources.push_back({k, place}); });
    if (layout.owner(j) != node.id()) {
      node.send(layout.owner(j), {updates, j}, {.reals = aggregator.update_to(j, sources)});
      return;
    }
    const Index c = share.column_at[slot];
    if (!sources.empty()) aggregator.subtract(factor.column(c), aggregator.update_to(j, sources));
    for (Index pending = length(layout.remote_users(j)); pending > 0; --pending) {
      aggregator.subtract(factor.column(c), node.receive({updates, j}).payload.reals);
    }
    factor.divide_column(node, c);
    finished.add(c);
  });
}

}  // namespace sparsecube
