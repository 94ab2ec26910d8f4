#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "algorithms/direct/analysis.hpp"
#include "algorithms/factor/local_factor.hpp"
#include "algorithms/optimize/program.hpp"
#include "algorithms/optimize/systems/distribution.hpp"
#include "algorithms/registry.hpp"

/// All that the interior-point loop knows of linear algebra. Every vector here is a node's own part
/// under the system's Distribution. All nodes make the same calls in the same order, and each call
/// enters its own phases and charges its own work.
namespace sparsecube {

/// Products with the program's matrices. Each overwrites `result`.
class Products {
 public:
  virtual ~Products() = default;

  /// A·x, in the phase "matvec".
  virtual void multiply(std::span<const double> x, std::span<double> result) = 0;
  /// Aᵀ·y, in the phase "matvec_transposed".
  virtual void multiply_transposed(std::span<const double> y, std::span<double> result) = 0;
  /// Q·x, in the phase "matvec_quadratic". Never called for a linear program.
  virtual void multiply_quadratic(std::span<const double> x, std::span<double> result) = 0;
};

/// Solves the Newton equations, in which H and G are diagonal:
///
///     [ -(Q + H)  Aᵀ ] [ dx ]   [ f ]
///     [     A     G  ] [ dy ] = [ g ]
///
/// For a linear program that is (A·D·Aᵀ + G)·dy = g + A·D·f and dx = D·(Aᵀ·dy - f), with D = H⁻¹.
/// The loop has put slacks and regularization into H and G, and refines the solutions itself.
class NewtonSolver {
 public:
  virtual ~NewtonSolver() = default;

  /// `h` is positive and finite. `g` is not negative, but tiny or zero for an equation, so pivots
  /// must follow SystemProblem::pivots. Copy what `solve` needs of either.
  virtual void factorize(std::span<const double> h, std::span<const double> g) = 0;
  /// Overwrites f with dx, and g with dy.
  virtual void solve(std::span<double> f, std::span<double> g) = 0;
};

using MakeProducts = std::function<std::unique_ptr<Products>(sim::Node&)>;
using MakeNewtonSolver = std::function<std::unique_ptr<NewtonSolver>(sim::Node&, Products&)>;

/// What a system is prepared from. All of it outlives the PreparedSystem.
struct SystemProblem {
  const Program& program;  ///< that of the StandardForm
  const Stages& stages;
  sim::Multicomputer& computer;
  const AnalysisHooks& hooks;
  PivotRule pivots;
  bool as_published = false;  ///< leave out all that the paper does not have

  /// A dependent row's pivot is all rounding error, and one that happens to be tiny ruins the
  /// factor. Multiplying each diagonal entry by this lifts such pivots clear of that.
  double diagonal_factor() const { return as_published ? 1 : 1 + 2e-15; }
};

/// What the host has settled before the first iteration. The two makers run on a node, at the start
/// of each of a solve's few node programs. Taking the node's share is free, but hold its memory.
struct PreparedSystem {
  std::shared_ptr<const Distribution> distribution;  ///< if null, pack_rows_and_columns
  MakeProducts products;                             ///< if empty, products after an all-gather
  MakeNewtonSolver solver;
  /// The solver takes pivots of both signs in a fixed order, so the loop must keep G clear of zero.
  bool indefinite = false;
  std::shared_ptr<const Layout> layout;  ///< if there is one factor for the results to describe
  /// For the results, each under its dotted path, such as "system.blocks" or "factor.nonzeros".
  std::vector<std::pair<std::string, double>> figures;
};

/// A way to solve the Newton equations.
struct SystemAlgorithm {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  /// Runs on the host. Throws RunError if the problem turns out not to suit.
  std::function<PreparedSystem(const SystemProblem&, const Options&)> prepare;
  /// Why it cannot solve the user's program on that many nodes, or nothing. May be empty.
  std::function<std::string(const Program&, const Options&, const Stages&, int nodes)> objection;
};

Registry<SystemAlgorithm>& systems();

/// Adds the systems that make use of Program::blocks.
void add_block_systems(Registry<SystemAlgorithm>& table);

}  // namespace sparsecube
