#pragma once

#include <algorithm>
#include <bit>

#include "sim/payload.hpp"
#include "sim/work.hpp"

namespace sparsecube::sim {

/// An amount of data, before a machine gives it a size in bytes.
struct Words {
  Count integers = 0;
  Count reals = 0;
};

/// A machine's constants, in seconds and bytes. docs/machines.md explains each.
struct Machine {
  int nodes = 1;
  bool hypercube = true;
  Prices prices;
  double host_slowdown = 1;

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

  bool stores_and_forwards() const { return packet_bytes > 0; }

  Count bytes_of(Words words) const {
    return static_cast<Count>(integer_bytes * words.integers + real_bytes * words.reals);
  }
  Count bytes_of(const Payload& payload) const {
    return bytes_of(
        {static_cast<Count>(payload.integers.size()), static_cast<Count>(payload.reals.size())});
  }

  /// Links crossed. Any network but a hypercube counts as one hop.
  int hops(int from, int to) const {
    return hypercube ? std::popcount(static_cast<unsigned>(from ^ to)) : int{from != to};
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
