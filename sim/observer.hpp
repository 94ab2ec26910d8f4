#pragma once

#include <string_view>
#include <type_traits>

#include "sim/node.hpp"

/// Lets `sparsecube explain` follow a simulated run. A node program notes what it has just
/// computed, and the simulator reports the messages. Neither costs a node any time.
namespace sparsecube::sim {

/// Where a node has got to.
struct Moment {
  double time = 0;  ///< with the work that it has been charged so far
  std::string_view phase;
  Index label = 0;  ///< known only in a traced run
};

/// For a node of the simulator.
Moment moment_of(Node& node);

class Observer {
 public:
  virtual ~Observer() = default;

  /// The values that the node's next note will have.
  virtual Payload& mentioned(const Node& node) = 0;
  virtual void noted(Node& node, std::string_view step) = 0;
  virtual void sent(Node& node, int destination, const Message& message) = 0;
  /// The node was ready for the message at `ready`, and so has waited if it arrived later.
  virtual void received(Node& node, const Message& message, double ready, double arrived) = 0;
};

/// Null in an ordinary run. A process makes only one simulation, so it has only one observer.
inline Observer* observer = nullptr;

namespace detail {

template <class Value>
[[gnu::cold, gnu::noinline]] void mention(const Node& node, Value value) {
  if constexpr (std::is_integral_v<Value>) {
    observer->mentioned(node).integers.push_back(static_cast<Index>(value));
  } else if constexpr (std::is_floating_point_v<Value>) {
    observer->mentioned(node).reals.push_back(value);
  } else {
    for (const auto each : value) mention(node, each);
  }
}

}  // namespace detail

/// Adds integers, reals or lists of them to the node's next note.
template <class... Values>
void mention([[maybe_unused]] const Node& node, const Values&... values) {
  if (observer) (detail::mention(node, values), ...);
}

/// Says that the node has just taken a step, for the column of its label, with these results.
template <class... Values>
void note(Node& node, const char* step, const Values&... values) {
  if (!observer) return;
  (detail::mention(node, values), ...);
  observer->noted(node, step);
}

}  // namespace sparsecube::sim
