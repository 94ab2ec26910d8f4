#pragma once

#include <map>
#include <optional>
#include <string>
#include <tuple>

#include "sim/node.hpp"
#include "sim/trace.hpp"

namespace sparsecube::sim {

/// A message on its way or waiting, with what the accounts need to know of it.
struct Letter {
  Message message;
  Count bytes = 0;
  double arrived = 0;
  Count trace_entry = no_message;
  Count filling = 0;  ///< of the finite buffer in which it arrived, or zero
};

bool accepts(const Selection& selection, const Message& message);

/// For errors: "a message with tag 7 on channel 2 from node 3".
std::string describe(const Selection& selection);

/// The messages that have reached a node, found by tag or in order of arrival.
class Inbox {
 public:
  void add(Letter letter);
  bool has(const Selection& selection) const { return find(selection) != letters_.end(); }
  /// Removes the match that arrived first.
  std::optional<Letter> take(const Selection& selection);

  bool empty() const { return letters_.empty(); }
  const Message& any() const { return letters_.begin()->second.message; }

 private:
  using Letters = std::map<std::tuple<Channel, Index, Count>, Letter>;
  Letters::const_iterator find(const Selection& selection) const;
  Letters::const_iterator find_on(Channel channel, const Selection& selection) const;

  Letters letters_;                                      ///< by tag, then by turn
  std::map<std::pair<Channel, Count>, Index> arrivals_;  ///< the index of each turn's tag
  Count turns_ = 0;
};

}  // namespace sparsecube::sim
