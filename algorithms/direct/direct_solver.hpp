#pragma once

#include <memory>
#include <span>

#include "algorithms/factor/factorization.hpp"
#include "algorithms/solve/solver.hpp"

namespace sparsecube {

/// The chosen factorization and triangular solvers, joined into node programs that enter their own
/// phases. The host makes one, and all nodes call it together, each with its own columns. Where a
/// stage works on blocks, what moves between them and the columns is the phase `redistribute`.
class DirectSolver {
 public:
  /// The layout must outlive the solver. Blocks are sized to suit the machine's costs.
  DirectSolver(const Layout& layout, const Stages& stages, const sim::Machine& machine = {});

  /// Factors the matrix that `factor.values` hold, which must be zero outside the layout's graph.
  /// They hold the factor afterwards, unless `stays_in_blocks()`.
  void factorize(sim::Node& node, LocalFactor& factor) const;
  /// Overwrites the right-hand side, given for the node's own columns, with the solution.
  void solve(sim::Node& node, const LocalFactor& factor, std::span<double> x) const;

  /// Whether all three stages work on blocks. Then a caller may do without the columns altogether.
  bool stays_in_blocks() const { return programs_.blocks && !forward_ && !backward_; }
  const BlockLayout& blocks() const;
  void factorize(sim::Node& node, LocalBlocks& factor) const;
  /// Here the vector has an entry for each column of the node's diagonal blocks.
  void solve(sim::Node& node, LocalBlocks& factor, std::span<double> x) const;

 private:
  struct BlockTables;

  LocalBlocks& blocks_of(sim::Node& node, LocalFactor& factor) const;

  FactorPrograms programs_;
  SolveStep forward_;  ///< empty if it works on blocks
  SolveStep backward_;
  std::shared_ptr<const BlockTables> tables_;  ///< if any stage does
};

}  // namespace sparsecube
