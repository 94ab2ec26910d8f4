#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/errors.hpp"
#include "sim/machine.hpp"
#include "sim/payload.hpp"
#include "sim/work.hpp"

namespace sparsecube::sim {

/// Keeps one conversation's messages apart from all others.
enum class Channel : int { collectives = 0 };

struct Tag {
  Channel channel{};
  Index index = 0;  ///< usually the column that the message is about
};

struct Message {
  int source = 0;
  Tag tag;
  Payload payload;
};

/// Which messages a receive accepts.
struct Selection {
  Channel channel{};
  std::optional<Index> index;
  std::optional<int> source;
  std::vector<Channel> other_channels{};  ///< as good as `channel`
};

class Node;

/// Counts towards a node's memory for as long as it lives.
class [[nodiscard]] Reservation {
 public:
  Reservation() = default;
  Reservation(Reservation&& other) noexcept { *this = std::move(other); }
  Reservation& operator=(Reservation&& other) noexcept {
    std::swap(held_, other.held_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Reservation() {
    if (held_) *held_ -= bytes_;
  }

 private:
  friend class Node;
  Reservation(Count* held, Count bytes) : held_(held), bytes_(bytes) { *held += bytes; }

  Count* held_ = nullptr;
  Count bytes_ = 0;
};

/// All that a node program sees of the machine. Sends are buffered, and wait at most while the
/// receiver computes. Messages from one node to another arrive in the order sent, and each must be
/// received.
class Node {
 public:
  virtual ~Node() = default;
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;

  int id() const { return id_; }
  int nodes() const { return nodes_; }
  const Machine& machine() const { return machine_; }

  /// Advances this node's clock by its price for the work.
  void charge(const Work& work) {
    unspent_ += prices_.of(work);
    if (prices_memory_) unspent_ += machine_.memory_time(work, held_bytes_);
    charged_ += work;
  }
  /// All that this node program has been charged so far.
  const Work& charged() const { return charged_; }
  /// Set in a timing-only run: charge and send as always, but the values don't matter.
  bool skips_arithmetic() const { return skips_arithmetic_; }
  /// Says which column or task the following work and messages belong to, for the trace.
  virtual void label(Index task) = 0;
  /// Ends the current phase. All nodes must enter the same phases in the same order.
  virtual void enter_phase(std::string_view name) = 0;

  Reservation hold(Words words) {
    Reservation reservation(&held_bytes_, machine_.bytes_of(words));
    peak_bytes_ = std::max(peak_bytes_, held_bytes_);
    return reservation;
  }

  /// A channel not used before. All nodes must open their channels in the same order.
  Channel open_channel() { return Channel{++channels_}; }

  /// A message to oneself is free.
  virtual void send(int destination, Tag tag, Payload payload) = 0;

  /// Each waits for the first matching message to arrive.
  Message receive(Tag tag) { return take({tag.channel, tag.index, {}}); }
  Message receive_from(int source, Tag tag) { return take({tag.channel, tag.index, source}); }
  Message receive_any(Channel channel) { return take({channel, {}, {}}); }
  /// From any of one or more channels.
  Message receive_any(std::span<const Channel> channels) { return take(on_any(channels)); }
  Message receive_matching(const Selection& selection) { return take(selection); }

  /// Each asks, without waiting, whether a matching message has arrived.
  bool has_message(Tag tag) { return peek({tag.channel, tag.index, {}}); }
  bool has_message(Channel channel) { return peek({channel, {}, {}}); }
  bool has_message(std::span<const Channel> channels) { return peek(on_any(channels)); }

 protected:
  Node(int id, int nodes, const Machine& machine, bool skips_arithmetic)
      : id_(id),
        nodes_(nodes),
        machine_(machine),
        prices_(machine.prices_of(id)),
        prices_memory_(machine.dense_load > 0 || machine.cache_miss > 0),
        skips_arithmetic_(skips_arithmetic) {}

  virtual Message take(const Selection& selection) = 0;
  virtual bool peek(const Selection& selection) = 0;

  double unspent_ = 0;  ///< seconds charged that the back end has yet to put on the clock
  Count held_bytes_ = 0;
  Count peak_bytes_ = 0;

 private:
  static Selection on_any(std::span<const Channel> channels) {
    if (channels.empty()) throw RunError("a node asked for a message on no channel; name one");
    return {channels.front(), {}, {}, {channels.begin() + 1, channels.end()}};
  }

  int id_;
  int nodes_;
  const Machine& machine_;
  const Prices& prices_;
  bool prices_memory_;
  bool skips_arithmetic_;
  int channels_ = 0;
  Work charged_;
};

}  // namespace sparsecube::sim
