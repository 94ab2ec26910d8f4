#include "algorithms/factor/multifrontal/front_plan.hpp"

#include <map>
#include <set>

#include "algorithms/factor/blocks/panel_width.hpp"

namespace sparsecube {
namespace {

/// The panel at each position. A local supernode is a single one.
std::vector<Index> cut_fronts(const Supernodes& supernodes, Index panel_width) {
  std::vector<Index> panel_at;
  Index panels = 0;
  for (Index s = 0; s < supernodes.count(); ++s) {
    const Index columns = supernodes.all[s].width;
    for (const Index width : cut_evenly(columns, supernodes.local(s) ? columns : panel_width)) {
      panel_at.insert(panel_at.end(), width, panels++);
    }
  }
  return panel_at;
}

BlockLayout lay_out_fronts(const Layout& layout, const FrontPlan& plan,
                           std::span<const Index> panel_at) {
  const Supernodes& supernodes = plan.supernodes;
  BlockLayout blocks(layout, supernodes);
  std::vector<Index> classes;
  std::vector<Index> owners;
  for (Index s = 0; s < supernodes.count(); ++s) {
    const Grid& grid = plan.grid(s);
    for (Index skipped = 0; skipped < supernodes.all[s].width;) {
      const Index panel = length(blocks.panels);
      const Index width = count_below(panel_at, panel + 1) - count_below(panel_at, panel);
      classes.clear();
      for (const Index row : supernodes.rows[s].subspan(skipped))
        classes.push_back(grid.row_of(plan.colour[panel_at[row]]));
      owners.clear();
      for (int row = 0; row < grid.rows; ++row)
        owners.push_back(grid.node(row, grid.column_of(plan.colour[panel])));
      blocks.add_panel(supernodes, s, skipped, width, classes, owners);
      skipped += width;
    }
  }
  return blocks;
}

/// The supernodes in the order of their first panels' urgency.
Permutation front_order(const Supernodes& supernodes, const BlockLayout& blocks) {
  Permutation order;
  for (const Index panel : blocks.by_urgency()) {
    const Index s = blocks.panels[panel].supernode;
    if (blocks.panels[panel].first == supernodes.all[s].first) order.push_back(s);
  }
  return order;
}

/// Who has updates from a supernode's children for whom: the receiver and the sender.
using Routes = std::set<std::pair<int, int>>;

void add_routes(const FrontPlan& plan, Index child, Routes& routes) {
  const Supernode& supernode = plan.supernodes.all[child];
  const Grid& from = plan.grid(child);
  const Grid& to = plan.grid(supernode.parent);
  const std::vector<Index> panels =
      panels_among(*plan.blocks, plan.supernodes.rows[child].subspan(supernode.width));
  std::set<std::pair<int, int>> rows;
  for (auto panel = panels.rbegin(); panel != panels.rend(); ++panel) {
    const Index colour = plan.colour[*panel];
    rows.emplace(to.row_of(colour), from.row_of(colour));
    for (const auto& [to_row, from_row] : rows) {
      routes.emplace(to.node(to_row, to.column_of(colour)),
                     from.node(from_row, from.column_of(colour)));
    }
  }
}

/// A node takes part in a front if it has an entry on or below the diagonal.
void add_visits(FrontPlan& plan, Index s, const Routes& routes) {
  const Grid& grid = plan.grid(s);
  std::vector<Index> last_in_row(grid.rows, -1);
  std::vector<Index> first_in_column(grid.columns, length(plan.colour));
  for (const Index panel : panels_among(*plan.blocks, plan.supernodes.rows[s])) {
    last_in_row[grid.row_of(plan.colour[panel])] = panel;
    Index& first = first_in_column[grid.column_of(plan.colour[panel])];
    first = std::min(first, panel);
  }
  for (int column = 0; column < grid.columns; ++column) {
    for (int row = 0; row < grid.rows; ++row) {
      if (last_in_row[row] >= first_in_column[column])
        plan.visits[grid.node(row, column)].push_back({s, row, column});
    }
  }
  for (const auto& [receiver, sender] : routes) ++plan.visits[receiver].back().messages;
}

void count_siblings(const Supernodes& supernodes, std::vector<FrontPlan::Visit>& visits) {
  std::map<Index, Index> children;
  for (const FrontPlan::Visit& visit : visits) ++children[supernodes.all[visit.supernode].parent];
  for (FrontPlan::Visit& visit : visits)
    visit.siblings = children[supernodes.all[visit.supernode].parent];
}

}  // namespace

FrontPlan::FrontPlan(const Layout& layout, const sim::Machine& machine, double relax,
                     Index panel_width)
    : supernodes(find_supernodes(layout, relax)), visits(layout.nodes) {
  for (Index group = 0; group < supernodes.groups.count(); ++group)
    grids.emplace_back(supernodes.groups[group]);
  // A front's pieces stay within its group, so they can afford to be narrower than supernodal's.
  const double least_area = operations_per_message(machine) / 4;
  if (panel_width == 0) panel_width = choose_panel_width(supernodes, layout.nodes, least_area);
  const std::vector<Index> panel_at = cut_fronts(supernodes, panel_width);
  colour = colour_panels(supernodes, grids, panel_at);
  blocks = std::make_shared<const BlockLayout>(lay_out_fronts(layout, *this, panel_at));
  const Permutation order = front_order(supernodes, *blocks);
  turn = inverse(order);

  std::vector<Routes> routes(supernodes.count());
  for (const Index s : order) {
    add_visits(*this, s, std::exchange(routes[s], {}));
    if (const Index parent = supernodes.all[s].parent; parent != no_parent)
      add_routes(*this, s, routes[parent]);
  }
  for (std::vector<Visit>& own : visits) count_siblings(supernodes, own);
}

std::vector<Index> panels_among(const BlockLayout& blocks, std::span<const Index> rows) {
  std::vector<Index> panels;
  for (const Index row : rows) {
    if (panels.empty() || panels.back() != blocks.panel_at[row])
      panels.push_back(blocks.panel_at[row]);
  }
  return panels;
}

}  // namespace sparsecube
