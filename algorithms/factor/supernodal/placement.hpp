#pragma once

#include <memory>
#include <vector>

#include "algorithms/factor/blocks/block_layout.hpp"
#include "sim/machine.hpp"

namespace sparsecube {

/// The levels of parallelism are those of Smelyanskiy, Skedzielewski and Dulong (2005).
struct SupernodalSettings {
  bool across_subtrees = true;    ///< level 1
  bool across_updates = true;     ///< level 2
  bool within_supernodes = true;  ///< level 3
  double relax = 0;
  Index panel_width = 0;  ///< of a split supernode; zero leaves the choice to the placement
};

/// Which node holds what. A supernode stays whole, on a node of its group, unless it is large and
/// its group has several. Then it is split: cut into panels, whose rows are dealt out by class to
/// a column of a grid of nodes (Rothberg and Gupta 1994).
struct Placement {
  std::shared_ptr<const BlockLayout> blocks;
  Index classes = 1;
  std::vector<Index> row_class;  ///< of each position
  /// For each panel: whether its supernode is split, and the stage to which it belongs. The nodes
  /// finish one stage before they begin the next.
  std::vector<bool> split;
  std::vector<Index> stage;
};

Placement place_supernodes(const Layout& layout, const sim::Machine& machine,
                           const SupernodalSettings& settings);

}  // namespace sparsecube
