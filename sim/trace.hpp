#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

#include "sim/payload.hpp"

namespace sparsecube::sim {

/// Computing, running the message system, or waiting.
enum class State { busy, overhead, idle };

/// The label of work that belongs to no column or task.
inline constexpr Index no_label = -1;
inline constexpr Count no_message = -1;
/// The time of reception of a message that a failed run left behind.
inline constexpr double never = std::numeric_limits<double>::infinity();

/// A stretch of one node's time. A node's segments follow each other without gaps from time zero.
struct Segment {
  double start = 0;
  double end = 0;
  State state = State::busy;
  int phase = 0;           ///< an index into Trace::phases
  Index label = no_label;  ///< the column, in elimination order, or the task
  /// The message being sent or received (overhead) or waited for (idle). Forwarding another node's
  /// packet, and waiting for the last node at the end of a phase, have none.
  Count message = no_message;
};

struct TracedMessage {
  int source = 0;
  int destination = 0;
  Count bytes = 0;
  int phase = 0;
  Index label = no_label;
  double sent = 0;      ///< the sender has paid its overhead and goes on
  double arrived = 0;   ///< the last byte is in the receiver's buffer
  double received = 0;  ///< the receiver's program takes it and starts to pay its overhead

  /// Where its line ends in a picture, also if the run failed before it was received.
  double last_seen() const { return received == never ? std::max(sent, arrived) : received; }
};

/// A link that some message crossed. Its two directions count as one.
struct TracedLink {
  std::string name;
  int from = -1;  ///< the nodes that it joins, in a torus
  int to = -1;
};

struct TracedRoute {
  int source = 0;
  int destination = 0;
  std::vector<int> links;  ///< indices into TracedNetwork::links, in the order crossed
};

/// The part of a network that a run used. Empty for a hypercube, whose routes follow a rule.
struct TracedNetwork {
  std::vector<int> sides;  ///< of a torus; empty for any other network
  std::vector<TracedLink> links;
  std::vector<TracedRoute> routes;
};

/// Everything that happened in a run. Messages to oneself are left out.
struct Trace {
  std::vector<std::string> phases;
  std::vector<std::vector<Segment>> segments;  ///< by node
  std::vector<TracedMessage> messages;
  bool hypercube = true;  ///< messages took e-cube routes, lowest differing bit first
  bool aligned = true;    ///< each phase began on all nodes at one instant
  TracedNetwork network;
};

}  // namespace sparsecube::sim
