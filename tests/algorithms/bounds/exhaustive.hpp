#pragma once

#include <cmath>
#include <vector>

#include "algorithms/random.hpp"
#include "sim/machine.hpp"

namespace sparsecube::test {

/// Steps through all choices of owners, from all zeros on. False after the last.
inline bool next_owners(std::vector<Index>& owner, int nodes) {
  for (Index& node : owner) {
    if (++node < nodes) return true;
    node = 0;
  }
  return false;
}

/// Its prices differ by up to a hundred times, and its nodes by up to three times. Messages range
/// from free to dearer than all the work.
inline sim::Machine any_machine(Random& random, int nodes) {
  const auto price = [&] { return std::pow(10, -2 * random.uniform()); };
  const double message = random.below(5) == 0 ? 0 : 30 * price() * price();
  sim::Machine machine{.nodes = nodes,
                       .prices = {price(), 1, price(), price(), price(), price(), price()},
                       .bandwidth = 100 / price(),
                       .send_overhead = message * price(),
                       .receive_overhead = message * price(),
                       .receive_early_share = random.uniform()};
  if (random.below(2) == 0) return machine;
  for (int node = 0; node < nodes; ++node) {
    const double slow = node == 0 ? 1 : 1 + 2 * random.uniform();
    const sim::Prices& p = machine.prices;
    machine.node_prices.push_back({slow * p.dense_multiply_add, slow * p.indexed_multiply_add,
                                   slow * p.divide, slow * p.square_root, slow * p.index_step,
                                   slow * p.word_copy, slow * p.loop_setup});
  }
  return machine;
}

}  // namespace sparsecube::test
