#pragma once

#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "sim/machine.hpp"
#include "sim/simgrid/engine.hpp"
#include "sim/trace.hpp"

namespace sparsecube::sim {

/// SimGrid's routes between nodes, each looked up when it is first needed.
class Routes {
 public:
  Routes(std::shared_ptr<const Engine> engine, bool stores_and_forwards)
      : engine_(std::move(engine)), stores_and_forwards_(stores_and_forwards) {}

  const Route& between(int from, int to) { return way(from, to).route; }
  /// Where a packet from `source` to `destination` stops after `here`.
  int next_stop(int source, int destination, int here);
  /// Gives the trace the routes of its messages.
  void describe_in(Trace& trace) const;

 private:
  struct Way {
    Route route;
    std::vector<int> forwarders;
  };
  /// The node at the end of each route from one node, by the route's length and last link.
  using RouteEnds = std::map<std::pair<std::size_t, Engine::Link>, int>;

  const Way& way(int from, int to);
  std::vector<int> forwarders_on(int from, const std::vector<Engine::Link>& links);
  const RouteEnds& ends_from(int from);

  std::shared_ptr<const Engine> engine_;
  bool stores_and_forwards_;
  std::unordered_map<Count, Way> ways_;
  std::map<int, RouteEnds> ends_;
};

}  // namespace sparsecube::sim
