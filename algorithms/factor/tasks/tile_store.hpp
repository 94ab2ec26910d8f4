#pragma once

#include <unordered_map>

#include "algorithms/factor/blocks/messages.hpp"
#include "algorithms/factor/tasks/perform.hpp"
#include "algorithms/factor/tasks/routing.hpp"

namespace sparsecube {

/// The data that a node has. Tiles whose home it is lie in its blocks, and all else in buffers.
class TileStore final : public TaskMemory {
 public:
  TileStore(sim::Node& node, LocalBlocks& factor, const Routing& routing);

  double* values(Index shape) override;
  std::span<const double> original_diagonal(Index tile) override;
  void keep(Index slot, std::vector<double> values) override;

  /// Appends a slot's entries to a message. An unfinished tile takes its original diagonal along.
  void write(Index slot, bool unfinished, std::vector<double>& reals);
  /// Takes such entries from the front of `reals`, and keeps them if they are `wanted`.
  void read(Index slot, bool unfinished, std::span<const double>& reals, bool wanted = true);
  void drop(Index slot) { buffers_.erase(slot); }

 private:
  bool is_at_home(Index slot) const {
    return slot < tiling_.tiles() && routing_.home[slot] == node_.id();
  }
  std::span<double> piece_at_home(Index piece);
  Index diagonal_entries(Index tile) const;

  sim::Node& node_;
  LocalBlocks& factor_;
  const Routing& routing_;
  const Tiling& tiling_;
  std::unordered_map<Index, Kept> buffers_;    ///< by slot
  std::unordered_map<Index, Kept> originals_;  ///< by tile
};

}  // namespace sparsecube
