#include "algorithms/factor/supernodal/placement.hpp"

#include <limits>
#include <numeric>
#include <tuple>

#include "algorithms/factor/blocks/panel_width.hpp"

namespace sparsecube {
namespace {

/// Columns of one supernode that will be a panel.
struct Cut {
  Index supernode = 0;
  Index skipped = 0;
  Index width = 0;
  bool split = false;
  Index start = 0;  ///< the place in its group of the node that gets the first class of rows
};

/// A supernode is large if the updates from one panel take longer than the messages that would
/// spread it over the grid.
std::vector<Cut> cut_supernodes(const Supernodes& supernodes, int nodes,
                                const sim::Machine& machine, const SupernodalSettings& settings) {
  const Index classes = grid_rows_for(nodes);
  const double message = operations_per_message(machine);
  const Index width = settings.panel_width > 0 ? settings.panel_width
                                               : choose_panel_width(supernodes, nodes, message);
  std::vector<Cut> cuts;
  for (Index s = 0; s < supernodes.count(); ++s) {
    const Index columns = supernodes.all[s].width;
    const double height = supernodes.rows.size(s);
    const double messages = 2.0 * classes * std::min(classes, length(supernodes.group(s)));
    const bool split = settings.within_supernodes && !supernodes.local(s) &&
                       std::min(width, columns) * height * height / 2 >= messages * message;
    Index skipped = 0;
    for (const Index narrow : cut_evenly(columns, split ? width : columns)) {
      cuts.push_back({s, skipped, narrow, split});
      skipped += narrow;
    }
  }
  return cuts;
}

/// The multiply-adds with which split supernodes update each row and each column.
struct SplitWork {
  SplitWork(const Supernodes& supernodes, std::span<const Cut> cuts)
      : in_row(supernodes.order.size()), in_column(in_row.size()) {
    for (const Cut& cut : cuts) {
      if (!cut.split) continue;
      const std::span<const Index> rows = supernodes.rows[cut.supernode].subspan(cut.skipped);
      for (Index place = 0; place < length(rows); ++place) {
        in_row[rows[place]] += double(cut.width) * (place + 1);
        in_column[rows[place]] += double(cut.width) * (length(rows) - place);
      }
    }
  }

  std::vector<double> in_row, in_column;
};

double sum_over(const Supernodes& supernodes, const Cut& cut, const std::vector<double>& work) {
  const auto first = work.begin() + supernodes.all[cut.supernode].first + cut.skipped;
  return std::accumulate(first, first + cut.width, 0.0);
}

/// From the last panel to the first, each one's rows join the class with the least work. So the
/// work that remains is balanced at every step (after Rothberg and Schreiber 1994).
std::vector<Index> choose_row_classes(const Supernodes& supernodes, std::span<const Cut> cuts,
                                      const SplitWork& work, Index classes) {
  std::vector<Index> row_class(supernodes.order.size());
  std::vector<double> load(classes);
  for (auto cut = cuts.rbegin(); cut != cuts.rend(); ++cut) {
    const auto lightest = std::min_element(load.begin(), load.end());
    *lightest += sum_over(supernodes, *cut, work.in_row);
    std::fill_n(row_class.begin() + supernodes.all[cut->supernode].first + cut->skipped, cut->width,
                lightest - load.begin());
  }
  return row_class;
}

/// In the same way each panel goes to the least loaded grid column, or node, of its group.
void choose_nodes(const Supernodes& supernodes, std::span<Cut> cuts, const SplitWork& work,
                  Index classes, int nodes) {
  std::vector<double> load(nodes);
  for (auto cut = cuts.rbegin(); cut != cuts.rend(); ++cut) {
    if (supernodes.local(cut->supernode)) continue;
    const std::span<const Index> group = supernodes.group(cut->supernode);
    const Index used = cut->split ? classes : 1;
    double least = std::numeric_limits<double>::infinity();
    for (Index start = 0; start < length(group); start += std::gcd(used, length(group))) {
      double sum = 0;
      for (Index r = 0; r < used; ++r) sum += load[group[(start + r) % length(group)]];
      if (sum < least) std::tie(least, cut->start) = std::pair{sum, start};
    }
    double added = sum_over(supernodes, *cut, work.in_column);
    for (Index c = 0; c < cut->width && !cut->split; ++c) {
      added += static_cast<double>(column_operations(supernodes.rows.size(cut->supernode) - c));
    }
    for (Index r = 0; r < used; ++r) load[group[(cut->start + r) % length(group)]] += added / used;
  }
}

void add_cut(const Supernodes& supernodes, const Cut& cut, const Placement& placement,
             BlockLayout& blocks) {
  const std::span<const Index> group = supernodes.group(cut.supernode);
  if (!cut.split) return blocks.add_whole(supernodes, cut.supernode, group[cut.start]);
  std::vector<Index> classes;
  for (const Index row : supernodes.rows[cut.supernode].subspan(cut.skipped)) {
    classes.push_back(placement.row_class[row]);
  }
  std::vector<Index> owners(placement.classes);
  for (Index r = 0; r < placement.classes; ++r) owners[r] = group[(cut.start + r) % length(group)];
  blocks.add_panel(supernodes, cut.supernode, cut.skipped, cut.width, classes, owners);
}

/// With a stage for each supernode, no two are worked on at once. Those that follow one another on
/// a single node need no stages for that.
std::vector<Index> one_supernode_at_a_time(const Supernodes& supernodes,
                                           std::span<const Cut> cuts) {
  std::vector<Index> stage(cuts.size());
  for (Index k = 1; k < length(cuts); ++k) {
    const Index s = cuts[k].supernode;
    const Index before = cuts[k - 1].supernode;
    const bool one_node =
        supernodes.local(s) && supernodes.all[s].group == supernodes.all[before].group;
    stage[k] = stage[k - 1] + (s == before || one_node ? 0 : 1);
  }
  return stage;
}

}  // namespace

Placement place_supernodes(const Layout& layout, const sim::Machine& machine,
                           const SupernodalSettings& settings) {
  const Supernodes supernodes = find_supernodes(layout, settings.relax);
  Placement placement;
  placement.classes = grid_rows_for(layout.nodes);
  std::vector<Cut> cuts = cut_supernodes(supernodes, layout.nodes, machine, settings);
  const SplitWork work(supernodes, cuts);
  placement.row_class = choose_row_classes(supernodes, cuts, work, placement.classes);
  choose_nodes(supernodes, cuts, work, placement.classes, layout.nodes);
  placement.stage = settings.across_subtrees ? std::vector<Index>(cuts.size())
                                             : one_supernode_at_a_time(supernodes, cuts);
  auto blocks = std::make_shared<BlockLayout>(layout, supernodes);
  for (const Cut& cut : cuts) {
    add_cut(supernodes, cut, placement, *blocks);
    placement.split.push_back(cut.split);
  }
  placement.blocks = std::move(blocks);
  return placement;
}

}  // namespace sparsecube
