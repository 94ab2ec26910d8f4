#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "algorithms/factor/blocks/kernels.hpp"

/// How blocks travel between nodes.
namespace sparsecube {

/// A message holds parts of updates, a finished piece, or the factored diagonal block of a panel.
enum class Content : Index { updates, piece, diagonal };

/// What a message's tag says.
struct Topic {
  static constexpr Index contents = 3;

  static Topic of(sim::Tag tag) {
    return {static_cast<Content>(tag.index % contents), tag.index / contents};
  }
  sim::Tag on(sim::Channel channel) const {
    return {channel, subject * contents + static_cast<Index>(content)};
  }

  Content content{};
  Index subject = 0;
};

/// Values that a node keeps for a while.
struct Kept {
  Kept() = default;
  Kept(sim::Node& node, std::vector<double> entries)
      : values(std::move(entries)),
        memory(node.hold({.reals = static_cast<Count>(values.size())})) {}

  std::vector<double> values;
  sim::Reservation memory;
};

/// Sends a block's entries to each receiver, after one copy if they don't lie end to end.
void send_block(sim::Node& node, const Block& block, std::span<const int> receivers, sim::Tag tag);

/// cdiv on a piece that has had all its updates. The one with the diagonal block factors that first
/// and sends it to the panel's other nodes, which pass it here as `received_diagonal`.
void divide_piece(sim::Node& node, Kernels& kernels, LocalBlocks& factor, Index piece,
                  sim::Channel channel, double* received_diagonal);

/// Collects parts of updates, so that each node gets all of its own in one message. A part is a
/// number that names its target, the counts of its rows and columns, those, and its entries.
class UpdateOutbox {
 public:
  /// Adds the rows of `update` at the given places.
  void post(sim::Node& node, Kernels& kernels, int receiver, Index target, const Block& update,
            std::span<const Index> places);
  void send(sim::Node& node, sim::Tag tag);

 private:
  std::map<int, sim::Payload> letters_;
  std::vector<sim::Reservation> memory_;
};

/// Adds each part in a message from an outbox into the block that its number names.
void add_updates(Kernels& kernels, const sim::Payload& parts,
                 const std::function<Block(Index)>& target);

}  // namespace sparsecube
