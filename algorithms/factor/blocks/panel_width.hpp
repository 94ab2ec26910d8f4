#pragma once

#include <vector>

#include "algorithms/factor/blocks/supernodes.hpp"
#include "sim/machine.hpp"

namespace sparsecube {

/// The rows of a grid for that many nodes: the largest power of two that is not above their root.
int grid_rows_for(int nodes);

/// The dense multiply-adds that take as long as sending and receiving a message.
double operations_per_message(const sim::Machine& machine);

/// A width for the panels of shared supernodes: narrow enough for the tallest to go round the grid
/// many times, but with `least_area` entries in the diagonal block, so as to be worth its messages.
Index choose_panel_width(const Supernodes& supernodes, int nodes, double least_area);

/// The widths of the fewest panels, as even as can be, that hold `columns`.
std::vector<Index> cut_evenly(Index columns, Index widest);

}  // namespace sparsecube
