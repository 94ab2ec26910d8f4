#pragma once

#include "algorithms/optimize/systems/system.hpp"

namespace sparsecube {

/// Where a vector's entry for each of that many columns of A lies: on the grid's first column.
Ownership columns_on_grid(Index columns, int nodes);

/// Products with A, which is dealt out over the grid: a row lies in the grid row of its owner, and
/// column k in grid column k mod their number. An operand is broadcast along one side of the grid,
/// and the sums are reduced along the other. `rows` must lie on the grid's first column.
MakeProducts grid_products(const SparseMatrix& a, const Ownership& rows);

}  // namespace sparsecube
