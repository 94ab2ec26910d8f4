#pragma once

#include "algorithms/factor/blocks/kernels.hpp"
#include "algorithms/factor/tasks/tiling.hpp"

namespace sparsecube {

/// Where a task finds its blocks and leaves its outputs.
class TaskMemory {
 public:
  virtual ~TaskMemory() = default;
  virtual double* values(Index shape) = 0;
  /// The matrix's diagonal in a tile's diagonal blocks, if the pivot rule needs it.
  virtual std::span<const double> original_diagonal(Index tile) = 0;
  virtual void keep(Index slot, std::vector<double> values) = 0;
};

/// Does a task's arithmetic, and pays for it.
void perform_task(sim::Node& node, Kernels& kernels, TaskMemory& memory, const Tiling& tiling,
                  const TaskGraph& graph, Index task);

/// What each task will be charged, found by performing it without its arithmetic.
std::vector<sim::Work> work_of_tasks(const Layout& layout, const sim::Machine& machine,
                                     const Tiling& tiling, const TaskGraph& graph);

}  // namespace sparsecube
