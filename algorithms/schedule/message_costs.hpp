#pragma once

#include <vector>

#include "algorithms/schedule/scheduler.hpp"

namespace sparsecube {

/// How long a message is on its way when it meets no other, with the routes looked up once.
class MessageCosts {
 public:
  struct Way {
    float latency = 0;
    float per_byte = 0;
    double seconds(double wire_bytes) const { return latency + per_byte * wire_bytes; }
  };

  MessageCosts(const sim::Machine& machine, int nodes) : machine_(machine), ways_(nodes) {}

  /// The ways from a node to all.
  const std::vector<Way>& from(int node) {
    if (ways_[node].empty()) find_ways(node);
    return ways_[node];
  }
  /// The processors' time at both ends.
  double overhead(Count bytes) const {
    return machine_.send_time(bytes) + machine_.receive_time(bytes);
  }

 private:
  /// A node in between must have the last packet, and pass it on.
  void find_ways(int node) {
    ways_[node].resize(ways_.size());
    for (int to = 0; to < length(ways_); ++to) {
      if (to == node) continue;
      const sim::Route route = machine_.route(node, to);
      const double per_byte = route.bandwidth > 0 ? 1 / route.bandwidth : 0;
      const double forwarding = machine_.forward_overhead + machine_.packet_bytes * per_byte;
      ways_[node][to] = {static_cast<float>(route.latency + route.forwarders * forwarding),
                         static_cast<float>(per_byte)};
    }
  }

  const sim::Machine& machine_;
  std::vector<std::vector<Way>> ways_;
};

}  // namespace sparsecube
