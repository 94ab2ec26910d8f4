#pragma once

#include <functional>
#include <memory>

#include "sim/multicomputer.hpp"
#include "sim/platform.hpp"

namespace sparsecube {

/// Where a study's node programs run. The default is the simulator, in a forked worker a run.
struct Backend {
  /// If set, each run is made in this process, one after the other, on what this returns. Null
  /// means that this process has no part in the run.
  std::function<std::unique_ptr<sim::Multicomputer>(const sim::Platform&, const sim::RunOptions&)>
      make_computer;
  /// A scenario that asks for more nodes is refused. Zero for no limit.
  int most_nodes = 0;
  /// Of the processes that make a study together, only one prints and writes.
  bool writes = true;
};

}  // namespace sparsecube
