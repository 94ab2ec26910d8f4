#include "algorithms/factor/blocks/panel_width.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sparsecube {

int grid_rows_for(int nodes) { return 1 << (std::bit_width(static_cast<unsigned>(nodes)) - 1) / 2; }

double operations_per_message(const sim::Machine& machine) {
  const auto bytes = static_cast<Count>(machine.short_message_bytes) + 1;
  const double price = machine.prices.dense_multiply_add;
  return price > 0 ? (machine.send_time(bytes) + machine.receive_time(bytes)) / price : 0;
}

Index choose_panel_width(const Supernodes& supernodes, int nodes, double least_area) {
  constexpr double rounds = 16;
  constexpr double widest = 64;
  Index tallest = 0;
  for (Index s = 0; s < supernodes.count(); ++s) {
    if (!supernodes.local(s)) tallest = std::max(tallest, supernodes.rows.size(s));
  }
  const double width = std::max(tallest / (rounds * grid_rows_for(nodes)), std::sqrt(least_area));
  return static_cast<Index>(std::lround(std::clamp(width, 2.0, widest)));
}

std::vector<Index> cut_evenly(Index columns, Index widest) {
  std::vector<Index> widths;
  for (Index panels = (columns - 1) / widest + 1; panels > 0; --panels) {
    widths.push_back(columns / panels);
    columns -= widths.back();
  }
  return widths;
}

}  // namespace sparsecube
