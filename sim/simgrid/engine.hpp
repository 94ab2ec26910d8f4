#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "sim/payload.hpp"

namespace sparsecube::sim {

/// The only place that calls SimGrid. A process can make one engine in its life.
class Engine {
 public:
  /// `hosts` names the platform's hosts in the order of their numbers.
  Engine(const std::string& platform_xml, const std::vector<std::string>& hosts);
  ~Engine();

  static double now();
  /// Calls `event` from the scheduler at `time`, or at once if that has passed.
  void at(double time, std::function<void()> event);
  /// Sends bytes over the platform's links. A host has one transfer under way at a time.
  void transfer(int from, int to, double bytes);

  /// Runs `actor` on each of the first `count` hosts until all have returned. It must not throw.
  void run(int count, const std::function<void(int)>& actor);
  /// Suspends the calling actor, which is that of `host`, until wake(host).
  void block(int host);
  void wake(int host);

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
