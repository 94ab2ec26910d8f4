#include "algorithms/factor/multifrontal/front_plan.hpp"

#include <bit>
#include <set>

#include "algorithms/factor/blocks/panel_width.hpp"

namespace sparsecube {
namespace {

/// The bits of `value` in the even places of the result.
int spread_bits(int value) {
  int spread = 0;
  for (int bit = 0; value >> bit != 0; ++bit) spread |= (value >> bit & 1) << 2 * bit;
  return spread;
}

BlockLayout lay_out_fronts(const Layout& layout, const FrontPlan& plan, Index panel_width) {
  const Supernodes& supernodes = plan.supernodes;
  std::vector<Index> widths;
  std::vector<Index> panel_at;
  for (Index s = 0; s < supernodes.count(); ++s) {
    const Index columns = supernodes.all[s].width;
    for (const Index width : cut_evenly(columns, supernodes.local(s) ? columns : panel_width)) {
      panel_at.insert(panel_at.end(), width, length(widths));
      widths.push_back(width);
    }
  }
  BlockLayout blocks(layout, supernodes);
  std::vector<Index> classes;
  std::vector<Index> owners;
  for (Index s = 0; s < supernodes.count(); ++s) {
    const Grid& grid = plan.grid(s);
    for (Index skipped = 0; skipped < supernodes.all[s].width;) {
      const Index panel = length(blocks.panels);
      classes.clear();
      for (const Index row : supernodes.rows[s].subspan(skipped))
        classes.push_back(grid.row_of(panel_at[row]));
      owners.clear();
      for (int row = 0; row < grid.rows; ++row)
        owners.push_back(grid.node(row, grid.column_of(panel)));
      blocks.add_panel(supernodes, s, skipped, widths[panel], classes, owners);
      skipped += widths[panel];
    }
  }
  return blocks;
}

/// For each supernode, who has updates from its children for whom: the receiver and the sender.
using Routes = std::vector<std::set<std::pair<int, int>>>;

void add_routes(const FrontPlan& plan, Index child, Routes& routes) {
  const Supernode& supernode = plan.supernodes.all[child];
  const Grid& from = plan.grid(child);
  const Grid& to = plan.grid(supernode.parent);
  const std::vector<Index> panels =
      panels_among(*plan.blocks, plan.supernodes.rows[child].subspan(supernode.width));
  std::set<std::pair<int, int>> rows;
  for (auto panel = panels.rbegin(); panel != panels.rend(); ++panel) {
    rows.emplace(to.row_of(*panel), from.row_of(*panel));
    for (const auto& [to_row, from_row] : rows) {
      routes[supernode.parent].emplace(to.node(to_row, to.column_of(*panel)),
                                       from.node(from_row, from.column_of(*panel)));
    }
  }
}

/// The supernodes in the order of their first panels' urgency.
std::vector<Index> front_order(const FrontPlan& plan) {
  std::vector<Index> begins(plan.blocks->panels.size(), no_parent);
  for (Index s = 0; s < plan.supernodes.count(); ++s)
    begins[plan.blocks->panel_at[plan.supernodes.all[s].first]] = s;
  std::vector<Index> order;
  for (const Index panel : plan.blocks->by_urgency()) {
    if (begins[panel] != no_parent) order.push_back(begins[panel]);
  }
  return order;
}

/// A node takes part in a front if it has an entry on or below the diagonal.
void add_visits(FrontPlan& plan, Index s, const std::set<std::pair<int, int>>& routes) {
  const Grid& grid = plan.grid(s);
  const std::vector<Index> panels = panels_among(*plan.blocks, plan.supernodes.rows[s]);
  std::vector<Index> last_in_row(grid.rows, -1);
  std::vector<Index> first_in_column(grid.columns, length(plan.blocks->panels));
  for (const Index panel : panels) {
    last_in_row[grid.row_of(panel)] = panel;
    Index& first = first_in_column[grid.column_of(panel)];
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

void mark_last_children(const Supernodes& supernodes, std::vector<FrontPlan::Visit>& visits) {
  std::set<Index> parents;
  for (auto visit = visits.rbegin(); visit != visits.rend(); ++visit) {
    visit->last_child = parents.insert(supernodes.all[visit->supernode].parent).second;
  }
}

}  // namespace

/// On a subcube the bits of a node's number go to its column and its row in turn. Joining two
/// subcubes then doubles just one side, so a node keeps half of its update and swaps the rest with
/// its neighbour in the new dimension.
Grid::Grid(std::span<const Index> group)
    : rows(grid_rows_for(length(group))), columns(length(group) / rows) {
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) {
      nodes_.push_back(
          group[std::has_single_bit(group.size()) ? spread_bits(column) + 2 * spread_bits(row)
                                                  : column * rows + row]);
    }
  }
}

FrontPlan::FrontPlan(const Layout& layout, const sim::Machine& machine, double relax,
                     Index panel_width)
    : supernodes(find_supernodes(layout, relax)), visits(layout.nodes) {
  for (Index group = 0; group < supernodes.groups.count(); ++group)
    grids.emplace_back(supernodes.groups[group]);
  if (panel_width == 0) panel_width = choose_panel_width(supernodes, layout.nodes, machine);
  blocks = std::make_shared<const BlockLayout>(lay_out_fronts(layout, *this, panel_width));
  Routes routes(supernodes.count());
  for (const Index s : front_order(*this)) {
    add_visits(*this, s, std::exchange(routes[s], {}));
    if (supernodes.all[s].parent != no_parent) add_routes(*this, s, routes);
  }
  for (std::vector<Visit>& own : visits) mark_last_children(supernodes, own);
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
