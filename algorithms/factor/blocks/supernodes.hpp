#pragma once

#include <span>
#include <vector>

#include "algorithms/factor/layout.hpp"

namespace sparsecube {

struct Supernode {
  Index first = 0;  ///< the position of its first column
  Index width = 0;
  Index parent = no_parent;
  Index group = 0;  ///< in `Supernodes::groups`
};

/// The factor's columns, gathered into relaxed supernodes (Ashcraft and Grimes 1989) and renumbered
/// so that each supernode is a run of positions. The new order is another walk up the same
/// elimination tree, so it moves the factor's entries without changing them.
struct Supernodes {
  Permutation order;           ///< the layout's column at each position
  std::vector<Supernode> all;  ///< in postorder
  Lists rows;                  ///< of each supernode, as ascending positions, its own columns first
  Lists groups;                ///< sets of nodes, each ascending

  Index count() const { return length(all); }
  /// The nodes to which the mapping gave the columns of a supernode's subtree.
  std::span<const Index> group(Index s) const { return groups[all[s].group]; }
  /// Whether that is a single node.
  bool local(Index s) const { return group(s).size() == 1; }
};

/// A supernode joins its parent if the explicit zeros cause no more than `relax` multiply-adds for
/// each entry of the update that it then need not scatter. Zero allows no explicit zeros.
Supernodes find_supernodes(const Layout& layout, double relax);
/// The same without regard to the mapping, and so without groups. A subtree with more than
/// `light_operations` is taken to lie on several nodes.
Supernodes find_supernodes(const Layout& layout, double relax, double light_operations);

}  // namespace sparsecube
