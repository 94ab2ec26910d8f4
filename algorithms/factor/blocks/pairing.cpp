#include "algorithms/factor/blocks/pairing.hpp"

namespace sparsecube {
namespace {

using Place = Transfer::Place;

/// Finds the entries of one panel at a time.
class PanelMap {
 public:
  explicit PanelMap(const BlockLayout& blocks) : blocks_(blocks), rows_(blocks.order.size()) {}

  void turn_to(const Panel& panel) {
    for (Index p = panel.first_piece; p < panel.end_piece; ++p) {
      const Piece& piece = blocks_.pieces[p];
      const std::span<const Index> rows = blocks_.rows[p];
      for (Index place = 0; place < length(rows); ++place) {
        rows_[blocks_.order[rows[place]]] = {piece.offset + place, length(rows), piece.owner};
      }
    }
  }

  /// The entry in the layout's row i and the panel's c-th column.
  Place at(Index i, Index c) const {
    return {rows_[i].owner, rows_[i].offset + Count{c} * rows_[i].stride};
  }

 private:
  struct Row {
    Count offset = 0;
    Index stride = 0;
    int owner = 0;
  };

  const BlockLayout& blocks_;
  std::vector<Row> rows_;
};

/// Calls visit(in the columns, in the blocks) for the diagonal, and for the entries below it that
/// are in `pattern`.
template <class Visit>
void for_each_entry(const BlockLayout& blocks, const Lists& pattern, Visit visit) {
  const Layout& layout = blocks.layout;
  PanelMap map(blocks);
  for (const Panel& panel : blocks.panels) {
    map.turn_to(panel);
    for (Index c = 0; c < panel.width; ++c) {
      const Index j = blocks.order[panel.first + c];
      const Share& share = layout.shares[layout.owner(j)];
      const Count start = share.slots.pointers[share.local_column(j)];
      visit(Place{layout.owner(j), start}, map.at(j, c));
      const std::span<const Index> stored = layout.pattern[j];
      Index place = 0;
      for (const Index i : pattern[j].subspan(count_below(pattern[j], j))) {
        place = count_below(stored, i, place) + 1;
        visit(Place{layout.owner(j), start + place}, map.at(i, c));
      }
    }
  }
}

Transfer pair_entries(const BlockLayout& blocks, const Lists& pattern) {
  Transfer transfer(blocks.layout.nodes);
  for_each_entry(blocks, pattern, [&](Place near, Place far) { transfer.pair(near, far); });
  return transfer;
}

}  // namespace

Transfer pair_matrix_entries(const BlockLayout& blocks) {
  return pair_entries(blocks, blocks.layout.graph);
}

Transfer pair_factor_entries(const BlockLayout& blocks) {
  return pair_entries(blocks, blocks.layout.pattern);
}

Transfer pair_vector_entries(const BlockLayout& blocks) {
  const Layout& layout = blocks.layout;
  Transfer transfer(layout.nodes);
  for (Index p = 0; p < length(blocks.panels); ++p) {
    const Panel& panel = blocks.panels[p];
    for (Index c = 0; c < panel.width; ++c) {
      const Index j = blocks.order[panel.first + c];
      transfer.pair({layout.owner(j), layout.shares[layout.owner(j)].local_column(j)},
                    {blocks.owner(p), panel.vector_offset + c});
    }
  }
  return transfer;
}

std::vector<std::vector<double>> gather_columns(const BlockLayout& blocks,
                                                const std::vector<std::vector<double>>& pieces) {
  std::vector<std::vector<double>> columns;
  for (const Share& share : blocks.layout.shares) columns.emplace_back(share.slots.entries());
  for_each_entry(blocks, blocks.layout.pattern, [&](Place near, Place far) {
    columns[near.node][near.offset] = pieces[far.node][far.offset];
  });
  return columns;
}

}  // namespace sparsecube
