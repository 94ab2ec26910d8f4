#pragma once

#include <functional>
#include <span>
#include <vector>

#include "sim/node.hpp"

/// The dense part of Lustig and Li's method (1992, sections 4.1 to 4.3).
namespace sparsecube {

/// Every `stride`-th column of a lower triangle, from column `first` on, stored end to end.
class PackedTriangle {
 public:
  explicit PackedTriangle(Index order = 0, Index first = 0, Index stride = 1)
      : order_(order), first_(first), stride_(stride) {
    values.resize(entries_before(first < order ? (order - first + stride - 1) / stride : 0));
  }

  Index order() const { return order_; }
  Count entries() const { return static_cast<Count>(values.size()); }

  /// Column j, which must be a stored one, from its diagonal down.
  std::span<double> column(Index j) { return std::span(values).subspan(start(j), order_ - j); }
  std::span<const double> column(Index j) const {
    return std::span(values).subspan(start(j), order_ - j);
  }

  std::vector<double> values;

 private:
  Count entries_before(Count columns) const {
    return columns * (order_ - first_) - stride_ * columns * (columns - 1) / 2;
  }
  Count start(Index j) const { return entries_before((j - first_) / stride_); }

  Index order_;
  Index first_;
  Index stride_;
};

/// Sums the whole triangles of the first `contributors` nodes, each node its own part: the columns
/// that wrap onto it. The other nodes pass an empty triangle.
PackedTriangle sum_onto_wrapped_columns(sim::Node& node, const PackedTriangle& mine, Index order,
                                        int contributors);

/// Gives a factor's diagonal entry. `pivot` is what is left of the entry `original`.
using DiagonalRule = std::function<double(double pivot, double original)>;

/// A dense Cholesky factor whose columns are wrapped onto the nodes. All nodes call it together.
class DenseCholesky {
 public:
  enum class Solves {
    on_one_node,  ///< as in the paper: node 0 keeps every column that it sees go by
    by_panels,  ///< every node keeps the triangles on the diagonal, and works with its own columns
  };

  DenseCholesky(sim::Node& node, Index order, Solves solves);

  /// Right-looking. A column's owner scales it while all others wait, and then each node updates
  /// its own columns.
  void factorize(PackedTriangle wrapped, const DiagonalRule& rule);

  /// The right-hand side is the sum of all nodes' `terms`, and all nodes get the solution.
  std::vector<double> solve(std::vector<double> terms) const;

 private:
  Index first_own_column(Index from) const;
  void keep(Index j, std::span<const double> column);
  void update_own_columns(Index j, std::span<const double> column);
  void solve_panel(Index first, bool transposed, std::span<double> terms) const;
  void forward_by_panels(std::span<double> terms) const;
  void backward_by_panels(std::span<double> x) const;

  sim::Node& node_;
  Index order_;
  Solves solves_;
  Index width_;  ///< of a panel
  PackedTriangle wrapped_;
  std::vector<PackedTriangle> triangles_;  ///< on the diagonal of each panel
  sim::Reservation memory_;
};

}  // namespace sparsecube
