#pragma once

#include <string>
#include <vector>

#include "sim/multicomputer.hpp"

namespace sparsecube {

struct NetworkMeasurement {
  std::string operation;  ///< ping_pong, broadcast, reduce, all_reduce or all_gather
  Count bytes = 0;        ///< in a message, or from each node
  int hops = 0;           ///< of a ping-pong
  double time = 0;        ///< one way of a ping-pong, or until the last node has finished
  bool correct = true;    ///< every node ended with the values that it should have
};

/// Times a ping-pong from node 0 over each distance, and each collective, with `reals` numbers.
/// Each is the mean of `repeats` calls, and goes into the phase of its name.
std::vector<NetworkMeasurement> measure_network(sim::Multicomputer& computer, Index reals,
                                                int repeats = 1);

}  // namespace sparsecube
