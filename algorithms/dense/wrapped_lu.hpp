#pragma once

#include <span>
#include <vector>

#include "algorithms/dense/gray_ring.hpp"

namespace sparsecube {

/// A node's rows of a dense square system. Each is followed by its right-hand side.
struct WrappedRows {
  WrappedRows(const GrayRing& ring, int node, Index system_order)
      : order(system_order),
        rows(ring.rows_of(node, order)),
        values(rows.size() * (std::size_t{1} + order)) {}

  /// The node's r-th row, which is row `rows[r]` of the system.
  std::span<double> row(Index r) {
    return std::span(values).subspan(r * (std::size_t{1} + order), order + 1);
  }

  Index order;
  std::vector<Index> rows;
  std::vector<double> values;
};

/// Gaussian elimination without pivoting, so for a diagonally dominant matrix (Oh 1993, Algorithm
/// 3.1). Leaves U and L⁻¹b. Skips a row whose multiplier is zero.
void eliminate_wrapped(sim::Node& node, const GrayRing& ring, WrappedRows& system);

/// Solves the eliminated system, and returns the whole solution on every node (Algorithm 3.2).
std::vector<double> back_substitute_wrapped(sim::Node& node, const GrayRing& ring,
                                            WrappedRows& system);

}  // namespace sparsecube
