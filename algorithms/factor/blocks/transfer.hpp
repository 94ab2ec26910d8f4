#pragma once

#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"
#include "sim/node.hpp"

namespace sparsecube {

/// A fixed pairing of the entries of two distributed arrays, the near one and the far one. Either
/// can be moved into the other with one message for each pair of nodes. All nodes call together.
class Transfer {
 public:
  struct Place {
    int node = 0;
    Count offset = 0;
  };
  enum class Mode { copy, add };

  explicit Transfer(int nodes = 0) : near_(nodes), far_(nodes) {}

  /// The host pairs the entries before the clock starts.
  void pair(Place near, Place far, Index count = 1);

  void forth(sim::Node& node, std::span<const double> near, std::span<double> far,
             Mode mode = Mode::copy) const;
  void back(sim::Node& node, std::span<const double> far, std::span<double> near) const;

 private:
  struct Run {
    Count offset = 0;
    Count count = 0;
  };
  /// The entries that a node pairs with those of one peer.
  struct Route {
    int peer = 0;
    Count entries = 0;
    std::vector<Run> runs;
  };
  using Routes = std::vector<Route>;  ///< by ascending peer

  static void extend(Routes& routes, int peer, Run run);
  static void send_all(sim::Node& node, sim::Channel channel, const Routes& routes,
                       std::span<const double> from);
  static void receive_all(sim::Node& node, sim::Channel channel, const Routes& routes,
                          std::span<double> into, Mode mode);

  std::vector<Routes> near_, far_;
};

}  // namespace sparsecube
