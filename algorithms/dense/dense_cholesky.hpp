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

/// Right-looking Cholesky on wrapped columns. A column's owner scales it while all others wait, and
/// then each node updates its own columns. Returns the factor on node 0, and nothing elsewhere.
PackedTriangle dense_cholesky(sim::Node& node, PackedTriangle wrapped, const DiagonalRule& rule);

/// Overwrites b with the solution of LLᵀx = b, on this node alone.
void solve_dense(sim::Node& node, const PackedTriangle& factor, std::span<double> b);

}  // namespace sparsecube
