#pragma once

#include <span>
#include <vector>

#include "algorithms/factor/blocks/block.hpp"
#include "algorithms/factor/blocks/supernodes.hpp"

namespace sparsecube {

/// Consecutive columns of one supernode. Its rows are dealt out into one or more pieces.
struct Panel {
  Index supernode = 0;
  Index first = 0;  ///< the position of its first column
  Index width = 0;
  Index first_piece = 0;  ///< the piece that begins with the diagonal block
  Index end_piece = 0;
  bool local = false;       ///< it is in one piece, and on one node with all the panels beneath it
  Index depth = 0;          ///< the columns from its first up to the root
  Index vector_offset = 0;  ///< of its entries of a vector, which lie with the diagonal block
};

/// Some rows of a panel, stored as a dense matrix on one node.
struct Piece {
  Index panel = 0;
  Index row_class = 0;
  int owner = 0;
  Count offset = 0;  ///< among its owner's values
};

/// A run of a piece's rows that are columns of one later panel.
struct Segment {
  Index piece = 0;
  Index first = 0;
  Index count = 0;
  Index target = 0;
};

/// Where a factor lies that is stored as dense pieces. Rows and columns are positions in the order
/// of `Supernodes`. The host settles it, and a node reads what concerns its own pieces.
class BlockLayout {
 public:
  struct NodePart {
    std::vector<Index> pieces;
    Count values = 0;
    Count row_indices = 0;
    Index vector_entries = 0;
  };

  BlockLayout(const Layout& columns, const Supernodes& supernodes);

  /// Appends the panel of supernode s that begins `skipped` columns into it. `classes` has an entry
  /// for each of the panel's rows, the same for all its own columns, and `owners` one a class.
  /// Panels come in the order of their columns, and may lie on any nodes.
  void add_panel(const Supernodes& supernodes, Index s, Index skipped, Index width,
                 std::span<const Index> classes, std::span<const Index> owners);
  /// Appends all of supernode s, in one piece.
  void add_whole(const Supernodes& supernodes, Index s, int owner);

  /// The node with a panel's diagonal block.
  int owner(Index panel) const { return pieces[panels[panel].first_piece].owner; }
  std::span<const Index> columns_of(Index panel) const {
    return rows[panels[panel].first_piece].first(panels[panel].width);
  }
  /// How many of a piece's rows are those of the diagonal block: all the panel's columns, or none.
  Index diagonal_rows(Index piece) const {
    const Panel& panel = panels[pieces[piece].panel];
    return piece == panel.first_piece ? panel.width : 0;
  }
  std::span<const Index> rows_below(Index piece) const {
    return rows[piece].subspan(diagonal_rows(piece));
  }
  /// A panel's segments by ascending target. Their rows count from the first below the diagonal
  /// block.
  std::vector<Segment> segments_of(Index panel) const;
  /// The panels in an order of elimination: the local ones, then the others, the deepest first.
  Permutation by_urgency() const;
  /// What the host has done to find the supernodes and to deal out the pieces' rows.
  sim::Work planning() const;

  const Layout& layout;
  Permutation order;     ///< the layout's column at each position
  Permutation position;  ///< of each of the layout's columns
  std::vector<double> signs;
  std::vector<Panel> panels;
  std::vector<Index> panel_at;  ///< each position
  std::vector<Piece> pieces;
  Lists rows;  ///< of each piece
  std::vector<NodePart> parts;

 private:
  std::vector<Index> supernode_depths_;
  /// For each supernode, whether some panel so far, in or beneath it, is not local.
  std::vector<bool> scattered_;
};

}  // namespace sparsecube
