// BCBS and SFBS send each value in a message of its own. They differ only in who gets it.
#include "algorithms/factor/scan.hpp"
#include "algorithms/solve/column_solvers.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {
namespace {

/// Calls publish(j, value) for each value as it is computed, and receives the others by their tags.
template <class Publish>
void solve_with_single_values(sim::Node& node, const LocalFactor& factor, sim::Channel values,
                              std::span<double> x, Publish publish) {
  // For each entry: is its row another node's, and if so, has that value come?
  KnownValues known(node, factor, /*tests=*/2);
  for_each_own_column_downwards(node, factor, [&](Index j, Index c) {
    x[c] = known.solve(c, x[c], [&](Index slot) {
      known.set(slot, node.receive({values, factor.share().rows[slot]}).payload.reals[0]);
    });
    publish(j, x[c]);
  });
}

}  // namespace

void broadcast_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x) {
  const sim::Channel values = node.open_channel();
  solve_with_single_values(node, factor, values, x, [&](Index j, double value) {
    for (int other = 0; other < node.nodes(); ++other) {
      if (other != node.id()) node.send(other, {values, j}, {.reals = {value}});
    }
  });
  node.label(sim::no_label);
  const Index never_needed = factor.layout().columns() - length(factor.share().rows);
  for (Index left = never_needed; left > 0; --left) node.receive_any(values);
}

void send_forward_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x) {
  const sim::Channel values = node.open_channel();
  solve_with_single_values(node, factor, values, x, [&](Index j, double value) {
    for (const RowUser& user : factor.layout().remote_users(j)) {
      node.charge({.index_steps = 1});
      node.send(user.node, {values, j}, {.reals = {value}});
    }
  });
}

}  // namespace sparsecube
