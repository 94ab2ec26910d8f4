#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "sim/platform.hpp"

namespace sparsecube::sim {

/// The only place that calls SimGrid. A process can make one engine in its life.
class Engine {
 public:
  using Link = const void*;
  struct Path {
    std::vector<Link> links;
    double latency = 0;
    double bandwidth = 0;
  };

  explicit Engine(const SimGridPlatform& platform);
  ~Engine();

  /// Those of the run, and those that only route.
  int nodes() const;
  bool share_host(int one, int other) const;
  /// Throws or aborts if there is no route: see require_routes.
  Path path(int from, int to) const;
  static std::string name_of(Link link);
  /// Whether messages on the link hinder each other.
  static bool is_contended(Link link);

  /// For the actors of later runs. By default each has half a megabyte.
  static void set_stack_kilobytes(int kilobytes);

  static double now();
  /// Calls `event` from the scheduler at `time`, or at once if that has passed.
  void at(double time, std::function<void()> event);
  /// Sends bytes over the platform's links. A node has one transfer under way at a time.
  void transfer(int from, int to, double bytes);

  /// Runs `actor` on each of the first `count` nodes until all have returned. It must not throw.
  void run(int count, const std::function<void(int)>& actor);
  /// Suspends the calling actor, which is that of `node`, until wake(node).
  void block(int node);
  void wake(int node);

  /// Called with the sender's number when its transfer has arrived.
  std::function<void(int)> on_arrival;
  /// Called when actors are blocked and nothing is left that could wake them. It must wake them.
  std::function<void()> on_deadlock;

 private:
  struct Simulation;
  void finish_event();
  void detect_deadlock();

  std::unique_ptr<Simulation> simulation_;
  Count pending_events_ = 0;
  int running_ = 0;
  int blocked_ = 0;
};

}  // namespace sparsecube::sim
