#include "algorithms/factor/tasks/tile_store.hpp"

namespace sparsecube {

TileStore::TileStore(sim::Node& node, LocalBlocks& factor, const Routing& routing)
    : node_(node), factor_(factor), routing_(routing), tiling_(routing.tiling) {
  // LocalBlocks::start_factorization has paid for this copy.
  for (const Index tile : routing.parts[node.id()].tiles) {
    if (diagonal_entries(tile) == 0) continue;
    std::vector<double> diagonal;
    for (const Index piece : tiling_.pieces_of[tile]) {
      const Block block = factor.piece(piece);
      for (Index c = 0; c < block.width(); ++c) diagonal.push_back(block.column(c)[c]);
    }
    originals_[tile] = {node, std::move(diagonal)};
  }
}

Index TileStore::diagonal_entries(Index tile) const {
  Index entries = 0;
  if (!factor_.pivots.replace) return entries;
  for (const Index piece : tiling_.pieces_of[tile])
    entries += factor_.layout().diagonal_rows(piece);
  return entries;
}

std::span<double> TileStore::piece_at_home(Index piece) {
  const Block block = factor_.piece(piece);
  return {block.values, static_cast<std::size_t>(block.size())};
}

double* TileStore::values(Index shape) {
  const Shape& where = tiling_.shapes[shape];
  if (is_at_home(where.slot)) return piece_at_home(shape).data();
  return buffers_.at(where.slot).values.data() + where.offset;
}

std::span<const double> TileStore::original_diagonal(Index tile) {
  if (!factor_.pivots.replace) return {};
  return originals_.at(tile).values;
}

void TileStore::keep(Index slot, std::vector<double> values) {
  buffers_[slot] = {node_, std::move(values)};
}

void TileStore::write(Index slot, bool unfinished, std::vector<double>& reals) {
  const auto append = [&](std::span<const double> more) {
    reals.insert(reals.end(), more.begin(), more.end());
  };
  if (is_at_home(slot)) {
    for (const Index piece : tiling_.pieces_of[slot]) append(piece_at_home(piece));
  } else {
    append(buffers_.at(slot).values);
  }
  if (unfinished && diagonal_entries(slot) > 0) append(originals_.extract(slot).mapped().values);
}

void TileStore::read(Index slot, bool unfinished, std::span<const double>& reals, bool wanted) {
  const auto take = [&](Count count) {
    return std::exchange(reals, reals.subspan(count)).first(count);
  };
  std::span<const double> entries = take(tiling_.slot_reals[slot]);
  if (!wanted) return;
  if (is_at_home(slot)) {
    for (const Index piece : tiling_.pieces_of[slot]) {
      const std::span<double> into = piece_at_home(piece);
      std::copy_n(entries.begin(), into.size(), into.begin());
      entries = entries.subspan(into.size());
    }
  } else {
    keep(slot, {entries.begin(), entries.end()});
  }
  if (unfinished && diagonal_entries(slot) > 0) {
    const std::span<const double> diagonal = take(diagonal_entries(slot));
    originals_[slot] = {node_, {diagonal.begin(), diagonal.end()}};
  }
}

}  // namespace sparsecube
