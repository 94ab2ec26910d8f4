#include "algorithms/factor/local_factor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/factor/column_work.hpp"
#include "sim/errors.hpp"
#include "sim/observer.hpp"

namespace sparsecube {

double PivotRule::diagonal(const Layout& layout, Index j, double pivot, double original) const {
  const double size = layout.sign(j) * pivot;
  if (replace) return std::sqrt(size > threshold * std::abs(original) ? size : replacement);
  if (size > 0 && std::isfinite(size)) return std::sqrt(size);
  throw RunError(fmt::format("{}the pivot of column {} is {:.3g}", failure,
                             layout.ordering.order[j] + 1, pivot));
}

LocalFactor::LocalFactor(sim::Node& node, const Layout& layout)
    : layout_(layout), share_(layout.shares[node.id()]) {
  values.resize(share_.slots.entries());
  // Beside its entries and their slots, a node holds the map of owners and a table of its rows.
  const Count tables = layout.columns() + 2 * Count{length(share_.rows)} + 2 * Count{columns()};
  memory_ = node.hold({share_.slots.entries() + tables, share_.slots.entries()});
}

void LocalFactor::load(const SymmetricMatrix& matrix) {
  std::fill(values.begin(), values.end(), 0);
  for (Index c = 0; c < columns(); ++c) {
    const Index j = share_.columns[c];
    const std::span<const Index> slots = share_.slots[c];
    const std::span<const Index> rows = matrix.lower.rows_of(j);
    Index place = 0;
    for (Index p = 0; p < length(rows); ++p) {
      while (share_.rows[slots[place]] < rows[p]) ++place;
      column(c)[place] = matrix.lower.values_of(j)[p];
    }
  }
}

void LocalFactor::start_factorization(sim::Node& node) {
  if (!pivots.replace) return;
  original_.resize(columns());
  for (Index c = 0; c < columns(); ++c) original_[c] = column(c)[0];
  node.charge({.word_copies = columns(), .loop_setups = 1});
}

void LocalFactor::divide_column(sim::Node& node, Index c) {
  const std::span<double> entries = column(c);
  node.charge(work_of::cdiv(length(entries) - 1));
  if (node.skips_arithmetic()) return;
  const Index j = share_.columns[c];
  entries[0] = pivots.diagonal(layout_, j, entries[0], original_diagonal(c));
  const double divisor = layout_.sign(j) * entries[0];
  for (double& entry : entries.subspan(1)) entry /= divisor;
  sim::note(node, "cdiv", entries);
}

}  // namespace sparsecube
