#pragma once

#include <span>
#include <vector>

#include "sim/machine.hpp"

namespace sparsecube {

/// The most that a machine's nodes can do. *Work* is in seconds at the machine's own prices, and a
/// node's speed is the most work that it can do in a second: whatever operations it gets, and with
/// all noise in its favour.
class Capacity {
 public:
  Capacity(const sim::Machine& machine, int nodes);

  double fastest() const { return speeds_.front(); }
  double together() const { return sums_.back(); }
  /// The least work that a node forgoes in that many seconds of sending or receiving, which take
  /// all nodes equally long.
  double work_lost_in(double seconds) const { return seconds * speeds_.back(); }
  /// The fewest nodes that can do that many times what the fastest can. At least 1, and more than
  /// there are if all together cannot.
  int nodes_for(double shares) const;

  /// Piece k of `work` must be done at least `wait[k]` before the end. So for each w, a run takes w
  /// longer than the nodes need for all pieces that wait w or more. Returns the largest such time.
  double time_with_waits(std::span<const double> work, std::span<const double> wait) const;

 private:
  std::vector<double> speeds_;  ///< descending
  std::vector<double> sums_;    ///< running
};

/// The least time from the start of a send to the end of the receive, between any two nodes.
double least_latency(const sim::Machine& machine, Count bytes);

/// Takes off more than the rounding errors of a bound and of the simulator's clock can come to.
inline double rounded_down(double seconds) { return seconds * (1 - 1e-9); }

}  // namespace sparsecube
