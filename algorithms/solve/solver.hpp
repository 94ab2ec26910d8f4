#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "algorithms/factor/local_factor.hpp"
#include "algorithms/registry.hpp"
#include "algorithms/stages.hpp"

namespace sparsecube {

/// Solves with L or Lᵀ in place. The vector has an entry for each of the node's columns.
using SolveStep = std::function<void(sim::Node&, const LocalFactor&, std::span<double>)>;

struct TriangularSolver {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  /// Runs on the host. The program may keep a reference to the layout.
  std::function<SolveStep(const Layout&, const Options&)> prepare;
  Objection objection;
  /// It works on the `blocks` of a factorization that has them, so the factor need not move.
  bool uses_blocks = false;
};

Registry<TriangularSolver>& forward_solvers();
Registry<TriangularSolver>& backward_solvers();

/// The rows of the solvers that work on blocks.
std::vector<TriangularSolver> forward_block_solvers();
std::vector<TriangularSolver> backward_block_solvers();

}  // namespace sparsecube
