#include "algorithms/dense/gray_ring.hpp"

#include <algorithm>
#include <bit>

#include "sim/collectives.hpp"

namespace sparsecube {

GrayRing::GrayRing(int nodes) {
  for (int place = 0; this->nodes() < nodes; ++place) {
    const int code = place ^ (place >> 1);
    if (code < nodes) ring_.push_back(code);
  }
}

std::vector<Index> GrayRing::rows_of(int node, Index order) const {
  std::vector<Index> rows;
  const auto first = static_cast<Index>(std::ranges::find(ring_, node) - ring_.begin());
  for (Index row = first; row < order; row += nodes()) rows.push_back(row);
  return rows;
}

sim::Payload rotating_broadcast(sim::Node& node, int root, int next, sim::Tag tag,
                                sim::Payload payload) {
  const auto nodes = static_cast<unsigned>(node.nodes());
  if (!std::has_single_bit(nodes)) return sim::broadcast(node, root, std::move(payload));

  const int dimensions = std::countr_zero(nodes);
  const int first = std::countr_zero(static_cast<unsigned>(root ^ next));
  int uncrossed = node.id() ^ root;  // the dimensions that the payload has yet to cross to get here
  for (int step = 0; step < dimensions; ++step) {
    const int bit = 1 << ((first + step) % dimensions);
    if (uncrossed == 0) node.send(node.id() ^ bit, tag, payload);
    if (uncrossed == bit) payload = node.receive(tag).payload;
    uncrossed &= ~bit;
  }
  node.charge({.index_steps = dimensions, .loop_setups = 1});
  return payload;
}

}  // namespace sparsecube
