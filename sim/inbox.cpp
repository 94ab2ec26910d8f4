#include "sim/inbox.hpp"

#include <algorithm>

namespace sparsecube::sim {

bool accepts(const Selection& selection, const Message& message) {
  return (selection.channel == message.tag.channel ||
          std::ranges::count(selection.other_channels, message.tag.channel) > 0) &&
         selection.index.value_or(message.tag.index) == message.tag.index &&
         selection.source.value_or(message.source) == message.source;
}

std::string describe(const Selection& selection) {
  std::string text = selection.index ? "a message" : "any message";
  if (selection.channel == Channel::collectives) {
    text += " of a collective";
  } else {
    if (selection.index) text += " with tag " + std::to_string(*selection.index);
    text += " on channel " + std::to_string(static_cast<int>(selection.channel));
  }
  for (const Channel other : selection.other_channels) {
    text += " or " + std::to_string(static_cast<int>(other));
  }
  if (selection.source) text += " from node " + std::to_string(*selection.source);
  return text;
}

void Inbox::add(Letter letter) {
  const auto [channel, index] = letter.message.tag;
  arrivals_.emplace_hint(arrivals_.end(), std::pair{channel, turns_}, index);
  letters_.emplace(std::tuple{channel, index, turns_++}, std::move(letter));
}

Inbox::Letters::const_iterator Inbox::find(const Selection& selection) const {
  auto first = find_on(selection.channel, selection);
  for (const Channel other : selection.other_channels) {
    const auto found = find_on(other, selection);
    if (found == letters_.end()) continue;
    if (first == letters_.end() || std::get<2>(found->first) < std::get<2>(first->first)) {
      first = found;
    }
  }
  return first;
}

Inbox::Letters::const_iterator Inbox::find_on(Channel channel, const Selection& selection) const {
  if (!selection.index) {
    for (auto turn = arrivals_.lower_bound({channel, 0});
         turn != arrivals_.end() && turn->first.first == channel; ++turn) {
      const auto at = letters_.find({channel, turn->second, turn->first.second});
      if (accepts(selection, at->second.message)) return at;
    }
    return letters_.end();
  }
  for (auto at = letters_.lower_bound({channel, *selection.index, 0}); at != letters_.end(); ++at) {
    const Message& message = at->second.message;
    if (message.tag.channel != channel || message.tag.index != *selection.index) break;
    if (accepts(selection, message)) return at;
  }
  return letters_.end();
}

std::optional<Letter> Inbox::take(const Selection& selection) {
  const auto found = find(selection);
  if (found == letters_.end()) return std::nullopt;
  arrivals_.erase({std::get<0>(found->first), std::get<2>(found->first)});
  return std::move(letters_.extract(found).mapped());
}

}  // namespace sparsecube::sim
