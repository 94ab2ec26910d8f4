#include "algorithms/factor/blocks/local_blocks.hpp"

namespace sparsecube {

LocalBlocks::LocalBlocks(sim::Node& node, const BlockLayout& layout)
    : layout_(layout), part_(layout.parts[node.id()]) {
  values.resize(part_.values);
  // Beside its entries and their rows, a node holds the panel of each column and its pieces'
  // shapes.
  const Count tables = length(layout.order) + 4 * Count{length(part_.pieces)};
  memory_ = node.hold({part_.row_indices + tables, part_.values});
}

void LocalBlocks::load(const SymmetricMatrix& matrix) {
  std::fill(values.begin(), values.end(), 0);
  for (const Index p : part_.pieces) {
    const Block block = piece(p);
    for (Index c = 0; c < block.width(); ++c) {
      const Index j = layout_.order[block.columns[c]];
      const std::span<const Index> rows = matrix.lower.rows_of(j);
      Index place = 0;
      for (Index k = 0; k < length(rows); ++k) {
        const Index row = layout_.position[rows[k]];
        place = count_below(block.rows, row, place);
        if (place == block.height()) break;
        if (block.rows[place] == row) block.column(c)[place] = matrix.lower.values_of(j)[k];
      }
    }
  }
}

void LocalBlocks::start_factorization(sim::Node& node) {
  if (!pivots.replace) return;
  original_.clear();
  for (const Index p : part_.pieces) {
    const Block block = piece(p);
    for (Index c = 0; c < layout_.diagonal_rows(p); ++c) original_.push_back(block.column(c)[c]);
  }
  node.charge({.word_copies = length(original_), .loop_setups = 1});
}

double LocalBlocks::root_of_pivot(Index position, double pivot) const {
  const Panel& panel = layout_.panels[layout_.panel_at[position]];
  const double original =
      original_.empty() ? 0 : original_[panel.vector_offset + position - panel.first];
  return pivots.diagonal(layout_.layout, layout_.order[position], pivot, original);
}

}  // namespace sparsecube
