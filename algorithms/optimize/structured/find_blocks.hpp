#pragma once

#include <optional>

#include "algorithms/optimize/program.hpp"

namespace sparsecube {

/// Looks for a few linking rows without which the others fall into blocks that share no column.
/// The tree has those blocks as the children of its root. Gives nothing if there are no such rows.
std::optional<BlockTree> find_blocks(const Program& program);

}  // namespace sparsecube
