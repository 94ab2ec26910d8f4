#include "algorithms/factor/blocks/block_layout.hpp"

#include <algorithm>

namespace sparsecube {

BlockLayout::BlockLayout(const Layout& columns, const Supernodes& supernodes)
    : layout(columns),
      order(supernodes.order),
      position(inverse(order)),
      parts(columns.nodes),
      supernode_depths_(supernodes.count()),
      scattered_(supernodes.count()) {
  if (!layout.signs.empty()) {
    for (const Index j : order) signs.push_back(layout.signs[j]);
  }
  for (Index s = supernodes.count() - 1; s >= 0; --s) {
    const Index up = supernodes.all[s].parent;
    supernode_depths_[s] = supernodes.all[s].width + (up == no_parent ? 0 : supernode_depths_[up]);
  }
}

void BlockLayout::add_panel(const Supernodes& supernodes, Index s, Index skipped, Index width,
                            std::span<const Index> classes, std::span<const Index> owners) {
  const std::span<const Index> all_rows = supernodes.rows[s].subspan(skipped);
  const Lists places = group_by(classes, length(owners));
  const Index first_piece = length(pieces);
  for (Index first = 0; first < length(classes); ++first) {
    const Index row_class = classes[first];
    if (places[row_class].front() != first) continue;
    NodePart& part = parts[owners[row_class]];
    part.pieces.push_back(length(pieces));
    pieces.push_back({length(panels), row_class, owners[row_class], part.values});
    part.values += Count{places.size(row_class)} * width;
    part.row_indices += places.size(row_class);
    for (const Index place : places[row_class]) rows.indices.push_back(all_rows[place]);
    rows.end_list();
  }
  const int home = pieces[first_piece].owner;
  const bool local = supernodes.local(s) && !scattered_[s] && home == supernodes.group(s)[0] &&
                     length(pieces) == first_piece + 1;
  if (const Index up = supernodes.all[s].parent; !local) {
    scattered_[s] = true;
    if (up != no_parent) scattered_[up] = true;
  }
  Index& vector_entries = parts[home].vector_entries;
  panel_at.insert(panel_at.end(), width, length(panels));
  panels.push_back({s, all_rows.front(), width, first_piece, length(pieces), local,
                    supernode_depths_[s] - skipped, vector_entries});
  vector_entries += width;
}

void BlockLayout::add_whole(const Supernodes& supernodes, Index s, int owner) {
  add_panel(supernodes, s, 0, supernodes.all[s].width, std::vector<Index>(supernodes.rows.size(s)),
            std::span(&owner, 1));
}

std::vector<Segment> BlockLayout::segments_of(Index panel) const {
  std::vector<Segment> segments;
  for (Index piece = panels[panel].first_piece; piece < panels[panel].end_piece; ++piece) {
    const std::span<const Index> below = rows_below(piece);
    for (Index place = 0; place < length(below); ++place) {
      const Index target = panel_at[below[place]];
      if (place == 0 || target != segments.back().target)
        segments.push_back({piece, place, 0, target});
      ++segments.back().count;
    }
  }
  std::sort(segments.begin(), segments.end(), [](const Segment& a, const Segment& b) {
    return std::pair{a.target, a.piece} < std::pair{b.target, b.piece};
  });
  return segments;
}

// A column is weighed, tried against its parent and renumbered. A row is looked up, classed and
// stored.
sim::Work BlockLayout::planning() const {
  return {.dense_multiply_adds = 8 * Count{length(order)},
          .index_steps = 12 * Count{length(order)} + 3 * rows.entries(),
          .loop_setups = length(panels) + length(pieces)};
}

Permutation BlockLayout::by_urgency() const {
  Permutation sorted = identity_permutation(length(panels));
  const auto shared = std::stable_partition(sorted.begin(), sorted.end(),
                                            [&](Index panel) { return panels[panel].local; });
  std::stable_sort(shared, sorted.end(),
                   [&](Index a, Index b) { return panels[a].depth > panels[b].depth; });
  return sorted;
}

}  // namespace sparsecube
