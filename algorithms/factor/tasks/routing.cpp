#include "algorithms/factor/tasks/routing.hpp"

#include <algorithm>
#include <array>

#include "algorithms/schedule/successors.hpp"

namespace sparsecube {

Routing::Routing(const ScheduledTasks& tasks, int nodes)
    : graph(tasks.graph),
      tiling(*tasks.tiling),
      owner(tasks.schedule.owner),
      by_rank(by_priority(tasks.schedule)),
      rank(inverse(by_rank)),
      place(graph.tasks()),
      home(homes_of_tiles(graph, owner)),
      parts(nodes) {
  for (const Index task : by_rank) {
    place[task] = length(parts[owner[task]].tasks);
    parts[owner[task]].tasks.push_back(task);
  }
  for (Index tile = 0; tile < length(home); ++tile) parts[home[tile]].tiles.push_back(tile);
  route();
  count_tables();
}

void Routing::route() {
  const Successors successors(graph);
  const Index nobody = graph.tasks();
  std::vector<std::array<Index, 3>> needs;  // node, datum, reader
  std::vector<std::pair<Index, Delivery>> by_urgency;
  for (Index task = 0; task < graph.tasks(); ++task) {
    needs.clear();
    by_urgency.clear();
    for (const auto [reader, datum] : successors[task])
      needs.push_back({owner[reader], datum, reader});
    if (graph.kind[task] != TaskKind::update) {
      needs.push_back({home[graph.tile[task]], tiling.output[task], nobody});
    }
    std::ranges::sort(needs);
    for (Index k = 0; k < length(needs); ++k) {
      const auto [node, datum, reader] = needs[k];
      if (k == 0 || node != needs[k - 1][0]) {
        by_urgency.emplace_back(nobody, Delivery{node, length(item_datum)});
        ++parts[node].deliveries;
      }
      auto& [urgency, delivery] = by_urgency.back();
      if (reader != nobody) {
        item_readers.indices.push_back(reader);
        urgency = std::min(urgency, rank[reader]);
      }
      if (k + 1 < length(needs) && needs[k + 1][0] == node && needs[k + 1][1] == datum) continue;
      item_datum.push_back(datum);
      item_readers.end_list();
      delivery.end_item = length(item_datum);
    }
    std::ranges::sort(by_urgency, {}, [](const auto& entry) { return entry.first; });
    for (const auto& entry : by_urgency) deliveries_.push_back(entry.second);
    pointers_.push_back(std::ssize(deliveries_));
  }
}

/// A message has no indices, so a node keeps those of all the data that it will be sent.
void Routing::count_tables() {
  std::vector<Count> indices(tiling.slot_reals.size());
  for (const Shape& shape : tiling.shapes) {
    indices[shape.slot] += length(shape.rows) + length(shape.columns);
    table_integers += length(shape.rows) + length(shape.columns);
  }
  for (Index task = 0; task < graph.tasks(); ++task) {
    const Count own = 4 + graph.predecessors.size(task) + 7 * Count{length(tiling.steps_of(task))} +
                      length(deliveries(task));
    parts[owner[task]].table_integers += own;
    table_integers += own;
    for (const Delivery& delivery : deliveries(task)) {
      if (delivery.node == owner[task]) continue;
      for (Index item = delivery.first_item; item < delivery.end_item; ++item) {
        parts[delivery.node].table_integers += indices[tiling.slot_of[item_datum[item]]];
      }
    }
  }
}

const Routing::Delivery* Routing::delivery(Index task, int node) const {
  const std::span<const Delivery> all = deliveries(task);
  const auto found = std::ranges::find(all, node, &Delivery::node);
  return found == all.end() ? nullptr : &*found;
}

BlockLayout Routing::blocks(const Layout& layout) const {
  // A light supernode's group is its home alone, and a heavy one's is the empty one after those.
  Supernodes supernodes = tiling.supernodes;
  for (int node = 0; node <= layout.nodes; ++node) {
    if (node < layout.nodes) supernodes.groups.indices.push_back(node);
    supernodes.groups.end_list();
  }
  BlockLayout placed(layout, supernodes);
  for (Index s = 0; s < supernodes.count(); ++s) {
    Supernode& supernode = supernodes.all[s];
    if (tiling.panel_at[supernode.first] == Tiling::no_panel) {
      supernode.group = home[tiling.shapes[tiling.piece_at[supernode.first]].slot];
      placed.add_whole(supernodes, s, supernode.group);
      continue;
    }
    supernode.group = layout.nodes;
    for (Index skipped = 0; skipped < supernode.width;) {
      const TiledPanel& panel = tiling.panels[tiling.panel_at[supernode.first + skipped]];
      std::vector<Index> classes, owners;
      for (Index piece = panel.first_piece; piece < panel.end_piece; ++piece) {
        classes.insert(classes.end(), tiling.shapes[piece].rows.size(), length(owners));
        owners.push_back(home[tiling.shapes[piece].slot]);
      }
      const Index width = length(tiling.shapes[panel.first_piece].columns);
      placed.add_panel(supernodes, s, skipped, width, classes, owners);
      skipped += width;
    }
  }
  return placed;
}

}  // namespace sparsecube
