#pragma once

#include "algorithms/factor/factorization.hpp"

namespace sparsecube {

/// Fan-both (Ashcraft 1993). The nodes form a grid, and cmod(j, k) is computed in the grid row of
/// j's owner and the grid column of k's. So finished columns travel only within a grid column and
/// sums of updates only within a grid row. One row makes it fan-in, and one column fan-out.
/// With `grid_rows` zero the grid is about square.
FactorPrograms prepare_fan_both(const Layout& layout, int grid_rows);

}  // namespace sparsecube
