#include "algorithms/factor/blocks/transfer.hpp"

#include <algorithm>

namespace sparsecube {
namespace {

template <class Routes>
auto first_route_from(Routes& routes, int peer) {
  return std::partition_point(routes.begin(), routes.end(),
                              [peer](const auto& route) { return route.peer < peer; });
}

}  // namespace

void Transfer::pair(Place near, Place far, Index count) {
  extend(near_[near.node], far.node, {near.offset, count});
  extend(far_[far.node], near.node, {far.offset, count});
}

void Transfer::extend(Routes& routes, int peer, Run run) {
  auto route = first_route_from(routes, peer);
  if (route == routes.end() || route->peer != peer) route = routes.insert(route, {peer});
  route->entries += run.count;
  if (!route->runs.empty() && route->runs.back().offset + route->runs.back().count == run.offset) {
    route->runs.back().count += run.count;
  } else {
    route->runs.push_back(run);
  }
}

void Transfer::forth(sim::Node& node, std::span<const double> near, std::span<double> far,
                     Mode mode) const {
  const sim::Channel channel = node.open_channel();
  send_all(node, channel, near_[node.id()], near);
  receive_all(node, channel, far_[node.id()], far, mode);
}

void Transfer::back(sim::Node& node, std::span<const double> far, std::span<double> near) const {
  const sim::Channel channel = node.open_channel();
  send_all(node, channel, far_[node.id()], far);
  receive_all(node, channel, near_[node.id()], near, Mode::copy);
}

/// Each node begins with the next higher peer, so that they don't all write to one at once.
void Transfer::send_all(sim::Node& node, sim::Channel channel, const Routes& routes,
                        std::span<const double> from) {
  const auto start = first_route_from(routes, node.id() + 1) - routes.begin();
  for (Index turn = 0; turn < length(routes); ++turn) {
    const Route& route = routes[(start + turn) % length(routes)];
    sim::Payload payload;
    payload.reals.reserve(route.entries);
    for (const auto [offset, count] : route.runs) {
      payload.reals.insert(payload.reals.end(), from.begin() + offset,
                           from.begin() + offset + count);
    }
    node.charge({.index_steps = 2 * Count{length(route.runs)},
                 .word_copies = route.entries,
                 .loop_setups = 1});
    node.send(route.peer, {channel}, std::move(payload));
  }
}

void Transfer::receive_all(sim::Node& node, sim::Channel channel, const Routes& routes,
                           std::span<double> into, Mode mode) {
  for (Index pending = length(routes); pending > 0; --pending) {
    const sim::Message message = node.receive_any(channel);
    const Route& route = *first_route_from(routes, message.source);
    const double* next = message.payload.reals.data();
    for (const auto [offset, count] : route.runs) {
      for (double& entry : into.subspan(offset, count)) {
        entry = mode == Mode::add ? entry + *next : *next;
        ++next;
      }
    }
    sim::Work work{.index_steps = 2 * Count{length(route.runs)}, .loop_setups = 1};
    (mode == Mode::add ? work.indexed_multiply_adds : work.word_copies) = route.entries;
    node.charge(work);
  }
}

}  // namespace sparsecube
