#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <vector>

#include "sim/payload.hpp"
#include "sim/work.hpp"

namespace sparsecube::sim {

/// An amount of data, before a machine gives it a size in bytes.
struct Words {
  Count integers = 0;
  Count reals = 0;
};

/// The way from one node to another, when no other message is on it.
struct Route {
  int hops = 0;          ///< links crossed
  int forwarders = 0;    ///< nodes in between whose processors pass each packet on
  double latency = 0;    ///< of all its links together
  double bandwidth = 0;  ///< of its slowest link

  bool operator==(const Route&) const = default;
};

/// A machine's constants, in seconds and bytes. docs/machines.md explains each.
struct Machine {
  int nodes = 1;
  bool hypercube = true;
  Prices prices;  ///< of a node of speed 1
  double host_slowdown = 1;

  /// Of one link of a torus. On other networks, of the route from the first node to the last.
  double bandwidth = 0;
  double hop_latency = 0;
  double send_overhead = 0;
  double receive_overhead = 0;
  double receive_early_share = 0;
  double send_per_byte = 0;
  double receive_per_byte = 0;
  double poll_overhead = 0;
  double short_message_bytes = 0;
  double long_send_overhead = 0;
  double long_receive_overhead = 0;
  double packet_bytes = 0;
  double forward_overhead = 0;

  double integer_bytes = 4;
  double real_bytes = 8;
  double memory_bytes = 0;

  double holds_links = 0;  ///< 0 or 1
  double buffer_bytes = 0;
  double dense_load = 0;
  double cache_bytes = 0;
  double cache_miss = 0;

  std::vector<Prices> node_prices;  ///< empty if all nodes have `prices`
  double noise = 0;                 ///< the standard deviation of the pace of a stretch of work
  /// SimGrid's routes between two different nodes. A hypercube needs none, and another machine has
  /// them once it is simulated or surveyed. Until then each of its routes is one hop.
  std::function<Route(int from, int to)> routes;

  const Prices& prices_of(int node) const {
    return node_prices.empty() ? prices : node_prices[node];
  }
  /// At most 1, and judged by the price of an indexed multiply-add.
  double speed(int node) const {
    const double price = prices_of(node).indexed_multiply_add;
    return price > 0 ? std::max(prices.indexed_multiply_add / price, 1e-18) : 1;
  }

  /// The factor by which noise lengthens a stretch of work, given a standard normal number. It is
  /// log-normal with mean 1, but for the quickest 0.13%, which are raised to least_pace().
  double pace(double normal) const {
    const double variance = std::log1p(noise * noise);
    return std::exp(std::sqrt(variance) * std::max(normal, -3.0) - variance / 2);
  }
  double least_pace() const { return pace(-3); }

  /// What it costs, beyond the prices, to fetch the operands of work on a node with that much data.
  double memory_time(const Work& work, Count held_bytes) const {
    const Count loads = work.dense_multiply_adds - work.dense_reuses;
    const double missed = held_bytes > cache_bytes ? 1 - cache_bytes / held_bytes : 0;
    return dense_load * loads +
           cache_miss * missed * (loads + work.indexed_multiply_adds + work.word_copies);
  }

  bool stores_and_forwards() const { return packet_bytes > 0; }

  Count bytes_of(Words words) const {
    return static_cast<Count>(integer_bytes * words.integers + real_bytes * words.reals);
  }
  Count bytes_of(const Payload& payload) const {
    return bytes_of(
        {static_cast<Count>(payload.integers.size()), static_cast<Count>(payload.reals.size())});
  }

  /// Links crossed.
  int hops(int from, int to) const {
    if (hypercube) return std::popcount(static_cast<unsigned>(from ^ to));
    return from == to ? 0 : routes ? routes(from, to).hops : 1;
  }
  Route route(int from, int to) const {
    if (routes && from != to) return routes(from, to);
    const int links = hops(from, to);
    return {links, stores_and_forwards() ? std::max(links - 1, 0) : 0, links * hop_latency,
            bandwidth};
  }

  Count packets(Count bytes) const {
    const auto size = static_cast<Count>(packet_bytes);
    return stores_and_forwards() ? std::max<Count>(1, (bytes + size - 1) / size) : 1;
  }
  /// What a message occupies on a link: whole packets, where the machine has them.
  double wire_bytes(Count bytes) const {
    return stores_and_forwards() ? packet_bytes * packets(bytes) : static_cast<double>(bytes);
  }

  /// Processor time at each end of a message.
  double send_time(Count bytes) const {
    return send_overhead + send_per_byte * wire_bytes(bytes) +
           (bytes > short_message_bytes ? long_send_overhead : 0);
  }
  double receive_time(Count bytes) const {
    return receive_overhead + receive_per_byte * wire_bytes(bytes) +
           (bytes > short_message_bytes ? long_receive_overhead : 0);
  }
};

}  // namespace sparsecube::sim
