#pragma once

#include <memory>
#include <span>
#include <variant>

#include "algorithms/direct/charge_audit.hpp"
#include "algorithms/factor/blocks/transfer.hpp"
#include "algorithms/factor/factorization.hpp"
#include "algorithms/solve/solver.hpp"

namespace sparsecube {

/// The chosen factorization and triangular solvers, joined into node programs that enter their own
/// phases. The host makes one, and all nodes call it together, each with its own columns. Where a
/// stage works on blocks, what moves between them and the columns is the phase `redistribute`.
/// A stage that is charged less than its arithmetic must cost fails the run.
class DirectSolver {
 public:
  /// The layout must outlive the solver. Blocks are sized to suit the machine's costs.
  DirectSolver(const Layout& layout, const Stages& stages, const sim::Machine& machine = {});

  /// Accounts the laying out of any blocks as the host time of the phase `planning`.
  void charge_planning(sim::Multicomputer& computer) const;

  /// Factors the matrix that `factor.values` hold, which must be zero outside the layout's graph.
  /// They hold the factor afterwards, unless `stays_in_blocks()`.
  void factorize(sim::Node& node, LocalFactor& factor) const;
  /// Overwrites the right-hand side, given for the node's own columns, with the solution.
  void solve(sim::Node& node, const LocalFactor& factor, std::span<double> x) const;

  /// Whether all three stages work on blocks. Then a caller may do without the columns altogether.
  bool stays_in_blocks() const { return factor_.on_blocks() && solves_on_blocks(); }
  const BlockLayout& blocks() const { return *blocks_; }
  void factorize(sim::Node& node, LocalBlocks& factor) const;
  /// Here the vector has an entry for each column of the node's diagonal blocks.
  void solve(sim::Node& node, LocalBlocks& factor, std::span<double> x) const;

 private:
  /// One of the three stages, with its node program for either columns or blocks.
  template <class OnColumns, class OnBlocks>
  struct Stage {
    bool on_blocks() const { return std::holds_alternative<OnBlocks>(program); }
    template <class Storage, class... Vector>
    void run(sim::Node& node, Storage& factor, Vector... x) const;

    const char* phase;
    std::variant<OnColumns, OnBlocks> program;
    mutable ChargeAudit audit;
  };
  using SolveStage = Stage<SolveStep, BlockSolveStep>;

  bool solves_on_blocks() const { return forward_.on_blocks() && backward_.on_blocks(); }
  LocalBlocks& cleared_blocks(sim::Node& node, LocalFactor& factor) const;
  /// Takes a vector from the columns to the blocks, calls `solve` on it there, and brings it back.
  void with_vector_in_blocks(sim::Node& node, std::span<double> x,
                             const std::function<void(std::span<double>)>& solve) const;

  Stage<FactorStep, BlockFactorStep> factor_{"factor"};
  SolveStage forward_{"forward"}, backward_{"backward"};
  std::shared_ptr<const BlockLayout> blocks_;  ///< if any stage works on them
  Transfer matrix_entries_, factor_entries_, vector_entries_;
};

}  // namespace sparsecube
