#include "algorithms/dense/wrapped_lu.hpp"

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {
namespace {

/// Both rows start at the pivot's column. The paper's program is in Fortran, where a row of an
/// array is not contiguous.
void subtract_pivot_row(sim::Node& node, std::span<const double> pivot_row, std::span<double> row) {
  node.charge({.dense_multiply_adds = 1});  // the comparison with zero
  if (row[0] == 0) return;
  const double multiplier = row[0] / pivot_row[0];
#pragma omp simd
  for (std::size_t j = 1; j < row.size(); ++j) row[j] -= multiplier * pivot_row[j];
  node.charge({.indexed_multiply_adds = length(row) - 1, .divides = 1, .loop_setups = 1});
}

}  // namespace

void eliminate_wrapped(sim::Node& node, const GrayRing& ring, WrappedRows& system) {
  const sim::Channel pivot_rows = node.open_channel();
  const auto memory = node.hold({.reals = system.order + 1});
  Index finished = 0;  // own rows
  for (Index k = 0; k < system.order; ++k) {
    node.label(k);
    sim::Payload pivot;
    if (ring.owner(k) == node.id()) {
      const std::span<const double> row = system.row(finished++).subspan(k);
      pivot.reals.assign(row.begin(), row.end());
    }
    pivot = rotating_broadcast(node, ring.owner(k), ring.owner(k + 1), {pivot_rows, k},
                               std::move(pivot));
    for (Index r = finished; r < length(system.rows); ++r) {
      subtract_pivot_row(node, pivot.reals, system.row(r).subspan(k));
    }
  }
}

std::vector<double> back_substitute_wrapped(sim::Node& node, const GrayRing& ring,
                                            WrappedRows& system) {
  const sim::Channel unknowns = node.open_channel();
  std::vector<double> x(system.order);
  Index unsolved = length(system.rows);  // own rows
  for (Index k = system.order - 1; k >= 0; --k) {
    node.label(k);
    sim::Payload value;
    if (ring.owner(k) == node.id()) {
      const std::span<const double> row = system.row(--unsolved);
      value.reals = {row.back() / row[k]};
      node.charge({.divides = 1});
    }
    x[k] =
        rotating_broadcast(node, ring.owner(k), ring.owner(k - 1), {unknowns, k}, std::move(value))
            .reals[0];
    for (Index r = 0; r < unsolved; ++r) system.row(r).back() -= system.row(r)[k] * x[k];
    // A column of rows is not contiguous.
    node.charge({.indexed_multiply_adds = unsolved, .loop_setups = 1});
  }
  return x;
}

}  // namespace sparsecube
