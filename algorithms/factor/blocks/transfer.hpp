#pragma once

#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"
#include "sim/node.hpp"

namespace sparsecube {

/// A fixed pairing of the entries of two distributed arrays, the near one and the far one. Either
/// can be moved into the other. All nodes call together.
class Transfer {
 public:
  struct Place {
    int node = 0;
    Count offset = 0;
  };
  enum class Mode { copy, add };
  enum class Way {
    direct,         ///< one message for each pair of nodes
    by_dimensions,  ///< one exchange with each neighbour, if the nodes are a whole cube
  };

  explicit Transfer(int nodes = 0, Way way = Way::direct) : near_(nodes), far_(nodes), way_(way) {}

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
  static std::vector<double> pack(sim::Node& node, const Route& route,
                                  std::span<const double> from);
  static void unpack(sim::Node& node, const Route& route, const double* next,
                     std::span<double> into, Mode mode);
  void move(sim::Node& node, const Routes& out, std::span<const double> from, const Routes& in,
            std::span<double> into, Mode mode) const;

  std::vector<Routes> near_, far_;
  Way way_;
};

}  // namespace sparsecube
