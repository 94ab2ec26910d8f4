#include "algorithms/factor/blocks/transfer.hpp"

#include <algorithm>
#include <bit>

namespace sparsecube {
namespace {

template <class Routes>
auto first_route_from(Routes& routes, int peer) {
  return std::partition_point(routes.begin(), routes.end(),
                              [peer](const auto& route) { return route.peer < peer; });
}

struct Parcel {
  int source = 0;
  int destination = 0;
  std::vector<double> entries;
};

/// Swaps parcels with one neighbour after another, until the node has just those meant for it.
void route_by_dimensions(sim::Node& node, sim::Channel channel, std::vector<Parcel>& parcels) {
  for (int bit = 1; bit < node.nodes(); bit *= 2) {
    const auto leaves = [&](const Parcel& parcel) {
      return (parcel.destination ^ node.id()) & bit;
    };
    sim::Payload out;
    for (const Parcel& parcel : parcels) {
      if (!leaves(parcel)) continue;
      out.integers.insert(out.integers.end(),
                          {parcel.source, parcel.destination, length(parcel.entries)});
      out.reals.insert(out.reals.end(), parcel.entries.begin(), parcel.entries.end());
    }
    node.charge({.index_steps = length(parcels),
                 .word_copies = Count{length(out.integers)} + length(out.reals),
                 .loop_setups = 1 + length(out.integers) / 3});
    std::erase_if(parcels, leaves);
    node.send(node.id() ^ bit, {channel}, std::move(out));

    const sim::Payload in = node.receive_from(node.id() ^ bit, {channel}).payload;
    auto next = in.reals.begin();
    for (auto label = in.integers.begin(); label != in.integers.end(); label += 3) {
      parcels.push_back({label[0], label[1], {next, next + label[2]}});
      next += label[2];
    }
  }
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
  move(node, near_[node.id()], near, far_[node.id()], far, mode);
}

void Transfer::back(sim::Node& node, std::span<const double> far, std::span<double> near) const {
  move(node, far_[node.id()], far, near_[node.id()], near, Mode::copy);
}

void Transfer::move(sim::Node& node, const Routes& out, std::span<const double> from,
                    const Routes& in, std::span<double> into, Mode mode) const {
  const sim::Channel channel = node.open_channel();
  if (way_ == Way::by_dimensions && std::has_single_bit(near_.size())) {
    std::vector<Parcel> parcels;
    for (const Route& route : out)
      parcels.push_back({node.id(), route.peer, pack(node, route, from)});
    route_by_dimensions(node, channel, parcels);
    for (const Parcel& parcel : parcels)
      unpack(node, *first_route_from(in, parcel.source), parcel.entries.data(), into, mode);
    return;
  }
  // Each node begins with the next higher peer, so that they don't all write to one at once.
  const auto start = first_route_from(out, node.id() + 1) - out.begin();
  for (Index turn = 0; turn < length(out); ++turn) {
    const Route& route = out[(start + turn) % length(out)];
    node.send(route.peer, {channel}, {.reals = pack(node, route, from)});
  }
  for (Index pending = length(in); pending > 0; --pending) {
    const sim::Message message = node.receive_any(channel);
    unpack(node, *first_route_from(in, message.source), message.payload.reals.data(), into, mode);
  }
}

std::vector<double> Transfer::pack(sim::Node& node, const Route& route,
                                   std::span<const double> from) {
  std::vector<double> entries;
  entries.reserve(route.entries);
  for (const auto [offset, count] : route.runs)
    entries.insert(entries.end(), from.begin() + offset, from.begin() + offset + count);
  node.charge({.index_steps = 2 * Count{length(route.runs)},
               .word_copies = route.entries,
               .loop_setups = 1});
  return entries;
}

void Transfer::unpack(sim::Node& node, const Route& route, const double* next,
                      std::span<double> into, Mode mode) {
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

}  // namespace sparsecube
