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

/// Calls visit(row, in the columns) for column j's diagonal, and for the entries below it that are
/// in `pattern`.
template <class Visit>
void for_each_in_column(const Layout& layout, const Lists& pattern, Index j, Visit visit) {
  const Share& share = layout.shares[layout.owner(j)];
  const Count start = share.slots.pointers[share.local_column(j)];
  visit(j, Place{layout.owner(j), start});
  const std::span<const Index> stored = layout.pattern[j];
  Index place = 0;
  for (const Index i : pattern[j].subspan(count_below(pattern[j], j))) {
    place = count_below(stored, i, place) + 1;
    visit(i, Place{layout.owner(j), start + place});
  }
}

/// Calls visit(row, column, in the columns, in the blocks) for those entries of every column.
template <class Visit>
void for_each_entry(const BlockLayout& blocks, const Lists& pattern, Visit visit) {
  PanelMap map(blocks);
  for (const Panel& panel : blocks.panels) {
    map.turn_to(panel);
    for (Index c = 0; c < panel.width; ++c) {
      const Index j = blocks.order[panel.first + c];
      for_each_in_column(blocks.layout, pattern, j,
                         [&](Index i, Place near) { visit(i, j, near, map.at(i, c)); });
    }
  }
}

Transfer pair_entries(const BlockLayout& blocks, const Lists& pattern) {
  Transfer transfer(blocks.layout.nodes);
  for_each_entry(blocks, pattern,
                 [&](Index, Index, Place near, Place far) { transfer.pair(near, far); });
  return transfer;
}

}  // namespace

Transfer pair_matrix_entries(const BlockLayout& blocks) {
  return pair_entries(blocks, blocks.layout.graph);
}

Transfer pair_factor_entries(const BlockLayout& blocks) {
  return pair_entries(blocks, blocks.layout.pattern);
}

void for_each_matrix_entry(const Layout& layout, const VisitEntry& visit) {
  for (Index j = 0; j < layout.columns(); ++j)
    for_each_in_column(layout, layout.graph, j, [&](Index i, Place place) { visit(i, j, place); });
}

void for_each_matrix_entry(const BlockLayout& blocks, const VisitEntry& visit) {
  for_each_entry(blocks, blocks.layout.graph,
                 [&](Index i, Index j, Place /*near*/, Place far) { visit(i, j, far); });
}

Place place_of_unknown(const Layout& layout, Index j) {
  return {layout.owner(j), layout.shares[layout.owner(j)].local_column(j)};
}

Place place_of_unknown(const BlockLayout& blocks, Index j) {
  const Index position = blocks.position[j];
  const Index p = blocks.panel_at[position];
  return {blocks.owner(p), blocks.panels[p].vector_offset + position - blocks.panels[p].first};
}

Transfer pair_vector_entries(const BlockLayout& blocks) {
  Transfer transfer(blocks.layout.nodes);
  for (const Index j : blocks.order)
    transfer.pair(place_of_unknown(blocks.layout, j), place_of_unknown(blocks, j));
  return transfer;
}

std::vector<std::vector<double>> gather_columns(const BlockLayout& blocks,
                                                const std::vector<std::vector<double>>& pieces) {
  std::vector<std::vector<double>> columns;
  for (const Share& share : blocks.layout.shares) columns.emplace_back(share.slots.entries());
  for_each_entry(blocks, blocks.layout.pattern, [&](Index, Index, Place near, Place far) {
    columns[near.node][near.offset] = pieces[far.node][far.offset];
  });
  return columns;
}

}  // namespace sparsecube
