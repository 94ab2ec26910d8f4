#include "algorithms/factor/blocks/messages.hpp"

namespace sparsecube {
namespace {

/// The nodes, but for the owner of the diagonal block, that have pieces of a panel.
std::vector<int> other_owners(const BlockLayout& blocks, Index panel) {
  std::vector<int> owners;
  for (Index p = blocks.panels[panel].first_piece; p < blocks.panels[panel].end_piece; ++p) {
    const int owner = blocks.pieces[p].owner;
    if (owner != blocks.owner(panel) && std::count(owners.begin(), owners.end(), owner) == 0) {
      owners.push_back(owner);
    }
  }
  return owners;
}

}  // namespace

void send_block(sim::Node& node, const Block& block, std::span<const int> receivers, sim::Tag tag) {
  if (receivers.empty()) return;
  if (block.stride != block.height() && block.width() > 1) {
    node.charge({.word_copies = block.size(), .loop_setups = block.width()});
  }
  for (const int receiver : receivers) node.send(receiver, tag, {.reals = block.packed()});
}

void divide_piece(sim::Node& node, Kernels& kernels, LocalBlocks& factor, Index piece,
                  sim::Channel channel, double* received_diagonal) {
  const BlockLayout& blocks = factor.layout();
  const Index panel = blocks.pieces[piece].panel;
  const std::span<const Index> columns = blocks.columns_of(panel);
  const Block diagonal = blocks.owner(panel) == node.id()
                             ? factor.diagonal(panel)
                             : packed_block(received_diagonal, columns, columns);
  if (blocks.diagonal_rows(piece) > 0) {
    kernels.factor(diagonal);
    send_block(node, diagonal, other_owners(blocks, panel),
               Topic{Content::diagonal, panel}.on(channel));
  }
  kernels.solve(diagonal, factor.below(piece));
}

void UpdateOutbox::post(sim::Node& node, Kernels& kernels, int receiver, Index target,
                        const Block& update, std::span<const Index> places) {
  if (places.empty()) return;
  auto& [integers, reals] = letters_[receiver];
  integers.insert(integers.end(), {target, length(places), update.width()});
  for (const Index place : places) integers.push_back(update.rows[place]);
  integers.insert(integers.end(), update.columns.begin(), update.columns.end());
  const Count labels = 3 + length(places) + update.width();
  node.charge({.word_copies = labels});
  const std::size_t before = reals.size();
  kernels.pack(update, places, reals);
  memory_.push_back(node.hold({labels, static_cast<Count>(reals.size() - before)}));
}

/// Each node begins with the next higher one, so that they don't all write to one at once.
void UpdateOutbox::send(sim::Node& node, sim::Tag tag) {
  memory_.clear();
  while (!letters_.empty()) {
    const auto higher = letters_.upper_bound(node.id());
    auto letter = letters_.extract(higher != letters_.end() ? higher : letters_.begin());
    node.send(letter.key(), tag, std::move(letter.mapped()));
  }
}

void add_updates(Kernels& kernels, const sim::Payload& parts,
                 const std::function<Block(Index)>& target) {
  const double* entries = parts.reals.data();
  for (std::span<const Index> rest = parts.integers; !rest.empty();) {
    const std::span<const Index> rows = rest.subspan(3, rest[1]);
    const std::span<const Index> columns = rest.subspan(3 + rest[1], rest[2]);
    entries += kernels.add(target(rest[0]), rows, columns, entries);
    rest = rest.subspan(3 + rows.size() + columns.size());
  }
}

}  // namespace sparsecube
