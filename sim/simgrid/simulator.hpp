#pragma once

#include <memory>

#include "sim/multicomputer.hpp"
#include "sim/platform.hpp"

namespace sparsecube::sim {

/// The platform's first `options.nodes` nodes, simulated by SimGrid. A process can make only one,
/// so fork for each run.
std::unique_ptr<Multicomputer> make_simulator(const Platform& platform, const RunOptions& options);

}  // namespace sparsecube::sim
