#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "algorithms/factor/blocks/kernels.hpp"

/// How blocks travel between nodes.
namespace sparsecube {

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

/// The nodes, but for the owner of the diagonal block, that have pieces of a panel.
std::vector<int> other_owners(const BlockLayout& blocks, Index panel);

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
