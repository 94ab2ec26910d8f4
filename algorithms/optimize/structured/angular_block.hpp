#pragma once

#include <span>
#include <vector>

#include "algorithms/dense/dense_cholesky.hpp"
#include "algorithms/optimize/structured/serial_factor.hpp"

namespace sparsecube {

/// One block of a block-angular program: its own constraints A, and its part B of the linking ones.
struct AngularBlock {
  std::vector<Index> rows;     ///< places in its node's vectors, in elimination order
  std::vector<Index> columns;  ///< places in its node's vectors
  std::vector<Index> links;    ///< the linking rows in which it has entries, ascending
  std::vector<Index> linked;   ///< those of its columns that have entries in B
  SparseMatrix a, a_transposed;
  SparseMatrix b_transposed;  ///< a column for each of `links`
  Share factor;               ///< the structure of the factor of A·Θ·Aᵀ
};

/// The steps of Lustig and Li's section 4 that concern a single block. The vectors that are passed
/// in are the node's whole parts, and those for the linking rows have an entry for each of them.
class BlockSolver {
 public:
  BlockSolver(sim::Node& node, const AngularBlock& block);

  /// Step 1: Θ = H⁻¹, and the matrix M = A·Θ·Aᵀ + G.
  void form_normal_matrix(std::span<const double> h, std::span<const double> g);
  /// Step 2: M = L·Lᵀ.
  void factorize(const PivotRule& rule) { factor_.eliminate({0, factor_.order()}, rule); }
  /// Step 3: adds B·(Θ - Θ·Aᵀ·M⁻¹·A·Θ)·Bᵀ, at one solve for each of the block's links.
  void add_schur_complement(PackedTriangle& sum) const;
  /// Steps 4 and 5: solves as if there were no linking rows, and subtracts B·dx from their side.
  void eliminate(std::span<const double> f, std::span<const double> g,
                 std::span<double> linking) const;
  /// Steps 6 and 7: given the linking rows' dy, overwrites f with dx and g with dy.
  void substitute(std::span<double> f, std::span<double> g, std::span<const double> linking) const;

 private:
  using Lanes = SerialFactor::Lanes;

  /// Overwrites the block's own f and g with the dx and dy of its own Newton equations.
  void solve_alone(std::span<double> f, std::span<double> g) const;
  void respond_to_links(Index first, int used, std::span<Lanes> dx, std::span<Lanes> dy) const;
  void add_schur_columns(Index first, int used, std::span<const Lanes> dx,
                         PackedTriangle& sum) const;
  std::vector<double> part(std::span<const double> vector, std::span<const Index> places) const;

  sim::Node& node_;
  const AngularBlock& block_;
  SerialFactor factor_;
  std::vector<double> theta_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
