#pragma once

#include <deque>
#include <functional>
#include <utility>

#include "sim/inbox.hpp"

namespace sparsecube::sim {

/// The room that a node has for messages, from when they are sent until it takes them. A message
/// that is larger than the whole buffer gets in when that is empty.
class ReceiveBuffer {
 public:
  explicit ReceiveBuffer(const Machine& machine) : machine_(machine) {}

  /// Takes room for a message. If there is none, returns false, and calls `granted` once there is.
  bool claim(Count bytes, std::function<void()> granted);
  void note_arrival(Letter& letter);
  void note_taken(const Letter& letter);
  /// Frees the room of all messages that have arrived, as the node moves them to its own memory.
  void clear();

 private:
  bool take_room(double bytes);
  void free_room(double bytes);

  const Machine& machine_;
  double used_ = 0;
  double arrived_ = 0;  ///< the part of `used_` that is no longer under way
  Count filling_ = 1;   ///< goes up whenever the buffer is cleared
  std::deque<std::pair<double, std::function<void()>>> waiting_;
};

}  // namespace sparsecube::sim
