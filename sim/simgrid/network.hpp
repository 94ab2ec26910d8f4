#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "sim/inbox.hpp"
#include "sim/machine.hpp"
#include "sim/simgrid/circuits.hpp"
#include "sim/simgrid/engine.hpp"
#include "sim/simgrid/routes.hpp"

namespace sparsecube::sim {

/// Moves messages over SimGrid's links. Each node has one outgoing channel, which carries its
/// messages one at a time and in order. A store-and-forward machine sends packets hop by hop.
class Network {
 public:
  Network(Engine& engine, Routes& routes, const Machine& machine);

  /// Queues a letter that may leave its source at `ready`.
  void post(int destination, Letter letter, double ready);

  std::function<void(int destination, Letter)> on_delivery;
  /// Called at the start of a stretch in which a node's processor forwards a packet.
  std::function<void(int node, double start, double end)> on_forwarding;

 private:
  struct Packet {
    int source = 0;
    int destination = 0;
    double bytes = 0;
    double ready = 0;
    std::unique_ptr<Letter> letter;  ///< only a message's last packet has it
  };

  int next_stop(int node, const Packet& packet) const;
  void enqueue(int node, Packet packet);
  void start_next(int node);
  void arrive(int from);
  void forward(int node, Packet packet);

  Engine& engine_;
  Routes& routes_;
  const Machine& machine_;
  std::optional<Circuits> circuits_;            ///< if messages hold their links
  std::vector<std::deque<Packet>> outgoing_;    ///< the first is on the link, or waits to be ready
  std::vector<std::deque<Packet>> forwarding_;  ///< in the hands of the node's processor
};

}  // namespace sparsecube::sim
