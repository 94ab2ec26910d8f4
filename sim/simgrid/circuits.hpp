#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "sim/simgrid/engine.hpp"

namespace sparsecube::sim {

/// Gives each link to one message at a time. A message takes its links one after another, and
/// keeps those that it has while it waits its turn for the next. A node has one circuit at most.
class Circuits {
 public:
  /// E-cube routes cannot wait for each other in a circle. Others could, so off a hypercube all
  /// messages take their links in one common order.
  Circuits(const Engine& engine, bool hypercube)
      : engine_(engine), hypercube_(hypercube), circuits_(engine.nodes()) {}

  void open(int from, int to);
  void close(int from);

  /// Called when a circuit has all its links.
  std::function<void(int from, int to)> on_complete;

 private:
  struct Circuit {
    int to = 0;
    const std::vector<int>* links = nullptr;
    std::size_t held = 0;
  };

  const std::vector<int>& links_between(int from, int to);
  void extend(int from);

  const Engine& engine_;
  bool hypercube_;
  std::vector<Circuit> circuits_;  ///< by sender
  std::unordered_map<Engine::Link, int> numbers_;
  std::unordered_map<Count, std::vector<int>> routes_;
  std::vector<std::vector<int>> queues_;  ///< for each link, its holder and then those that wait
};

}  // namespace sparsecube::sim
