#include "algorithms/factor/multifrontal/grid.hpp"

#include <algorithm>
#include <bit>

#include "algorithms/factor/blocks/panel_width.hpp"

namespace sparsecube {
namespace {

/// The bits of `value` in the even places of the result.
int spread_bits(int value) {
  int spread = 0;
  for (int bit = 0; value >> bit != 0; ++bit) spread |= (value >> bit & 1) << 2 * bit;
  return spread;
}

/// The rows of a shared front that have a colour so far, in each grid row and grid column.
struct FrontLoad {
  const Grid* grid = nullptr;
  double weight = 0;  ///< a node's work for one entry of the front
  std::vector<double> in_row, in_column;

  /// What one more row of that colour adds to the sum of squares of the loads.
  double crowding(Index colour) const {
    return weight * (grid->rows * in_row[grid->row_of(colour)] +
                     grid->columns * in_column[grid->column_of(colour)]);
  }
  void add(Index colour, Index rows) {
    in_row[grid->row_of(colour)] += rows;
    in_column[grid->column_of(colour)] += rows;
  }
};

struct RowsInFront {
  Index front = 0;
  Index count = 0;
};

}  // namespace

/// On a subcube the bits of a node's number go to its column and its row in turn. Joining two
/// subcubes then doubles just one side, so a node keeps half of its update and swaps the rest with
/// its neighbour in the new dimension.
Grid::Grid(std::span<const Index> group)
    : rows(grid_rows_for(length(group))), columns(length(group) / rows) {
  const bool subcube = std::has_single_bit(group.size());
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) {
      nodes_.push_back(
          group[subcube ? spread_bits(column) + 2 * spread_bits(row) : column * rows + row]);
    }
  }
}

std::vector<Index> colour_panels(const Supernodes& supernodes, std::span<const Grid> grids,
                                 std::span<const Index> panel_at) {
  const Index panels = panel_at.empty() ? 0 : panel_at.back() + 1;
  std::vector<FrontLoad> fronts;
  std::vector<std::vector<RowsInFront>> rows_of(panels);
  int colours = 1;
  for (Index s = 0; s < supernodes.count(); ++s) {
    if (supernodes.local(s)) continue;
    for (const Index row : supernodes.rows[s]) {
      std::vector<RowsInFront>& rows = rows_of[panel_at[row]];
      if (rows.empty() || rows.back().front != length(fronts)) rows.push_back({length(fronts)});
      ++rows.back().count;
    }
    const Grid& grid = grids[supernodes.all[s].group];
    fronts.push_back({&grid, (supernodes.all[s].width + 1.0) / grid.size(),
                      std::vector<double>(grid.rows), std::vector<double>(grid.columns)});
    colours = std::max(colours, 2 * grid.columns);
  }

  std::vector<Index> colour(panels);
  std::vector<double> cost;
  for (Index panel = panels - 1; panel >= 0; --panel) {
    if (rows_of[panel].empty()) continue;
    cost.assign(colours, 0);
    for (const auto [front, count] : rows_of[panel]) {
      for (Index c = 0; c < colours; ++c) cost[c] += count * fronts[front].crowding(c);
    }
    colour[panel] = static_cast<Index>(std::min_element(cost.begin(), cost.end()) - cost.begin());
    for (const auto [front, count] : rows_of[panel]) fronts[front].add(colour[panel], count);
  }
  return colour;
}

}  // namespace sparsecube
