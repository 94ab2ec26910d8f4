#pragma once

#include <array>
#include <span>
#include <vector>

#include "algorithms/factor/blocks/dense.hpp"
#include "algorithms/factor/blocks/local_blocks.hpp"

namespace sparsecube {

/// The operations on blocks, as a node performs and pays for them. The simulated machine runs each
/// as plain loops down the columns, with nothing unrolled, and pays a set-up for every such loop.
/// Its work is dense only if the rows that it writes are contiguous.
class Kernels {
 public:
  Kernels(sim::Node& node, const LocalBlocks& blocks);

  /// cmod: subtracts a·S·bᵀ from the target, in the rows of `a` and in the columns that are rows of
  /// `b`. The rows of `b` come before those of `a`, or are the first of them.
  void update(const Block& target, const Block& a, const Block& b);
  /// The first step of cdiv, on a diagonal block that has had all its updates.
  void factor(const Block& diagonal);
  /// The same on any node. `original` is the matrix's diagonal, if the pivot rule needs it.
  void factor(const Block& diagonal, std::span<const double> original);
  /// The second step, on any rows beneath that block.
  void solve(const Block& diagonal, const Block& below);

  /// Appends the entries of a block that lie on or below the factor's diagonal, in the rows at the
  /// given places, column after column.
  void pack(const Block& block, std::span<const Index> places, std::vector<double>& entries);
  /// Adds entries that were packed so into the target. Returns how many there were.
  Count add(const Block& target, std::span<const Index> rows, std::span<const Index> columns,
            const double* entries);

  /// Makes what the next operations cost independent of those before.
  void forget_places() { mapped_ = {}; }

 private:
  void charge_factoring(const Block& diagonal);
  /// Whether some rows of the target are a run of them. If not, pays for finding their places.
  bool locate(const Block& target, std::span<const Index> rows);

  sim::Node& node_;
  const LocalBlocks& blocks_;
  DenseArithmetic arithmetic_;
  std::array<Index, 3> mapped_{};  ///< the corner and the height of the last target that was mapped
  std::vector<Index> row_places_, column_places_;
  sim::Reservation memory_;
};

/// The cheaper way to add `terms` products into each of `entries` places, in `loops` runs, that are
/// found through indices: one by one, or summed densely first and scattered once.
sim::Work scattered_products(const sim::Prices& prices, Count entries, Count loops, Count terms);

}  // namespace sparsecube
