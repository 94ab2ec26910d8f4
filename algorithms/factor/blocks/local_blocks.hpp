#pragma once

#include <span>
#include <vector>

#include "algorithms/factor/blocks/block_layout.hpp"
#include "algorithms/factor/local_factor.hpp"

namespace sparsecube {

/// A node's pieces: those of the matrix before a factorization, and those of the factor after it.
class LocalBlocks {
 public:
  LocalBlocks(sim::Node& node, const BlockLayout& layout);

  const BlockLayout& layout() const { return layout_; }
  const BlockLayout::NodePart& part() const { return part_; }

  Block piece(Index p) {
    const Piece& where = layout_.pieces[p];
    return packed_block(values.data() + where.offset, layout_.rows[p],
                        layout_.columns_of(where.panel));
  }
  /// The piece without the diagonal block.
  Block below(Index p) { return piece(p).rows_from(layout_.diagonal_rows(p)); }
  Block diagonal(Index panel) {
    return piece(layout_.panels[panel].first_piece).some_rows(0, layout_.panels[panel].width);
  }

  /// Takes this node's entries from a matrix in elimination order. The host does this, for free.
  void load(const SymmetricMatrix& matrix);
  /// Notes the diagonal that the pivot rule compares with. Call it when `values` hold the matrix.
  void start_factorization(sim::Node& node);
  /// The factor's diagonal entry at a position, whose pivot this is.
  double root_of_pivot(Index position, double pivot) const;

  std::vector<double> values;
  PivotRule pivots;

 private:
  const BlockLayout& layout_;
  const BlockLayout::NodePart& part_;
  std::vector<double> original_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
