#include "sim/simgrid/network.hpp"

namespace sparsecube::sim {

Network::Network(Engine& engine, Routes& routes, const Machine& machine)
    : engine_(engine),
      routes_(routes),
      machine_(machine),
      outgoing_(engine.nodes()),
      forwarding_(engine.nodes()) {
  engine_.on_arrival = [this](int from) { arrive(from); };
  if (machine.holds_links == 0) return;
  circuits_.emplace(engine, machine.hypercube);
  circuits_->on_complete = [this](int from, int to) {
    engine_.at(0, [this, from, to] { engine_.transfer(from, to, outgoing_[from].front().bytes); });
  };
}

void Network::post(int destination, Letter letter, double ready) {
  const int source = letter.message.source;
  const Count packets = machine_.packets(letter.bytes);
  const double bytes = machine_.wire_bytes(letter.bytes) / packets;
  for (Count k = 1; k < packets; ++k) enqueue(source, {source, destination, bytes, ready, nullptr});
  enqueue(source, {source, destination, bytes, ready, std::make_unique<Letter>(std::move(letter))});
}

/// A circuit reaches its end in one transfer. In a cube, a packet crosses the lowest differing
/// dimension.
int Network::next_stop(int node, const Packet& packet) const {
  if (!machine_.stores_and_forwards()) return packet.destination;
  if (!machine_.hypercube) return routes_.next_stop(packet.source, packet.destination, node);
  const int differing = node ^ packet.destination;
  return node ^ (differing & -differing);
}

void Network::enqueue(int node, Packet packet) {
  outgoing_[node].push_back(std::move(packet));
  if (outgoing_[node].size() == 1) start_next(node);
}

void Network::start_next(int node) {
  engine_.at(outgoing_[node].front().ready, [this, node] {
    const Packet& packet = outgoing_[node].front();
    const int stop = next_stop(node, packet);
    circuits_ ? circuits_->open(node, stop) : engine_.transfer(node, stop, packet.bytes);
  });
}

void Network::arrive(int from) {
  Packet packet = std::move(outgoing_[from].front());
  outgoing_[from].pop_front();
  if (circuits_) circuits_->close(from);
  if (!outgoing_[from].empty()) start_next(from);

  const int here = next_stop(from, packet);
  if (here != packet.destination) {
    forward(here, std::move(packet));
  } else if (packet.letter) {
    packet.letter->arrived = std::max(Engine::now(), packet.ready);
    on_delivery(here, std::move(*packet.letter));
  }
}

void Network::forward(int node, Packet packet) {
  std::deque<Packet>& held = forwarding_[node];
  const double start = std::max(Engine::now(), held.empty() ? 0 : held.back().ready);
  packet.ready = start + machine_.forward_overhead;
  on_forwarding(node, start, packet.ready);
  engine_.at(packet.ready, [this, node] {
    enqueue(node, std::move(forwarding_[node].front()));
    forwarding_[node].pop_front();
  });
  held.push_back(std::move(packet));
}

}  // namespace sparsecube::sim
