#pragma once

#include <vector>

#include "algorithms/factor/layout.hpp"

namespace sparsecube {

/// For each column, the nearest ancestor with the same owner, or the number of columns.
std::vector<Index> next_own_ancestors(const Layout& layout);

}  // namespace sparsecube
