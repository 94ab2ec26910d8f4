#pragma once

#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "algorithms/factor/local_factor.hpp"
#include "algorithms/registry.hpp"
#include "algorithms/stages.hpp"

namespace sparsecube {

class BlockLayout;

/// Solves with L or Lᵀ in place. The vector has an entry for each of the node's columns.
using SolveStep = std::function<void(sim::Node&, const LocalFactor&, std::span<double>)>;
/// The same, with an entry for each column of the node's diagonal blocks.
using BlockSolveStep = std::function<void(sim::Node&, LocalBlocks&, std::span<double>)>;

using PrepareOnColumns = std::function<SolveStep(const Layout&, const Options&)>;
using PrepareOnBlocks = std::function<BlockSolveStep(const BlockLayout&, const Options&)>;

struct TriangularSolver {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  /// Runs on the host. The program may keep a reference to the layout.
  std::variant<PrepareOnColumns, PrepareOnBlocks> prepare;
  Objection objection;
};

Registry<TriangularSolver>& forward_solvers();
Registry<TriangularSolver>& backward_solvers();

}  // namespace sparsecube
