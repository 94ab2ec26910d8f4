#include "algorithms/optimize/structured/serial_factor.hpp"

#include "algorithms/dense/vector_clones.hpp"
#include "algorithms/factor/column_work.hpp"

#include <algorithm>
#include <cmath>

namespace sparsecube {
namespace {

using Lanes = SerialFactor::Lanes;

void subtract_multiple(Lanes& from, double factor, const Lanes& source) {
#pragma GCC unroll 8
  for (int lane = 0; lane < SerialFactor::lanes; ++lane) from[lane] -= factor * source[lane];
}

Lanes divided(Lanes values, double divisor) {
#pragma GCC unroll 8
  for (double& value : values) value /= divisor;
  return values;
}

SPARSECUBE_VECTOR_CLONES void solve_lanes(const Lists& slots, const double* values, Lanes* x) {
  const Index* rows = slots.indices.data();
  const Count* start = slots.pointers.data();
  for (Index j = 0; j < slots.count(); ++j) {
    if (x[j] == Lanes{}) continue;
    const Lanes solved = x[j] = divided(x[j], values[start[j]]);
    for (Count p = start[j] + 1; p < start[j + 1]; ++p) {
      subtract_multiple(x[rows[p]], values[p], solved);
    }
  }
  for (Index j = slots.count() - 1; j >= 0; --j) {
    Lanes rest = x[j];
    for (Count p = start[j] + 1; p < start[j + 1]; ++p) {
      subtract_multiple(rest, values[p], x[rows[p]]);
    }
    x[j] = divided(rest, values[start[j]]);
  }
}

}  // namespace

double safe_diagonal(const PivotRule& rule, double pivot, double original) {
  return std::sqrt(pivot > rule.threshold * std::abs(original) ? pivot : rule.replacement);
}

Share whole_factor(const Lists& pattern) {
  Share share{identity_permutation(pattern.count()), identity_permutation(pattern.count())};
  std::vector<Index>& slots = share.slots.indices;
  for (Index j = 0; j < pattern.count(); ++j) {
    slots.push_back(j);
    slots.insert(slots.end(), pattern[j].begin(), pattern[j].end());
    share.slots.end_list();
  }
  return share;
}

SerialFactor::SerialFactor(sim::Node& node, const Share& share, std::span<const double> signs)
    : node_(node),
      share_(share),
      signs_(signs),
      values_(share.slots.entries()),
      original_(order()),
      dense_(order()),
      memory_(node.hold({share.slots.entries() + 4 * Count{order()},
                         share.slots.entries() + 2 * Count{order()}})) {}

void SerialFactor::load(const std::function<void(Index, std::span<double>)>& add_column) {
  for (Index j = 0; j < order(); ++j) {
    add_column(j, dense_);
    original_[j] = dense_[j];
    double* value = &values_[start(j)];
    for (const Index i : share_.slots[j]) *value++ = std::exchange(dense_[i], 0);
  }
  node_.charge({.word_copies = 2 * start(order()), .loop_setups = order()});
  lists_.emplace(share_);
}

void SerialFactor::update_column(Index j, const std::function<bool(Index)>& counts) {
  if (!lists_->has_entries(j)) return;
  sim::Work work;
  const Index* rows = share_.slots.indices.data();
  const Count sources = lists_->visit_row(j, [&](Index k, Index place) {
    if (counts && !counts(k)) return;
    const Count first = start(k) + place;
    const Count end = start(k + 1);
    const double multiplier = sign(k) * values_[first];
    for (Count p = first; p < end; ++p) dense_[rows[p]] += multiplier * values_[p];
    work += work_of::cmods(1, end - first);
  });
  double* value = &values_[start(j)];
  for (const Index i : share_.slots[j]) *value++ -= std::exchange(dense_[i], 0);
  const Count entries = share_.slots.size(j);
  work += {.indexed_multiply_adds = entries, .word_copies = entries, .loop_setups = 1};
  node_.charge(work + work_of::relink(sources));
}

void SerialFactor::update(ColumnRange range, const std::function<bool(Index)>& counts) {
  for (Index j = range.first; j < range.end; ++j) update_column(j, counts);
}

void SerialFactor::eliminate(ColumnRange range, const PivotRule& rule) {
  for (Index j = range.first; j < range.end; ++j) {
    update_column(j, {});
    double& diagonal = values_[start(j)];
    diagonal = safe_diagonal(rule, sign(j) * diagonal, original_[j]);
    const double divisor = sign(j) * diagonal;
    for (Count p = start(j) + 1; p < start(j + 1); ++p) values_[p] /= divisor;
    node_.charge(work_of::cdiv(share_.slots.size(j) - 1));
    lists_->add(j);
  }
}

std::vector<double> SerialFactor::pack(ColumnRange range) const {
  std::vector<double> packed(original_.begin() + range.first, original_.begin() + range.end);
  packed.insert(packed.end(), values_.begin() + start(range.first),
                values_.begin() + start(range.end));
  node_.charge({.word_copies = length(packed), .loop_setups = 1});
  return packed;
}

void SerialFactor::unpack(ColumnRange range, std::span<const double> packed) {
  const auto entries = packed.begin() + (range.end - range.first);
  std::copy(packed.begin(), entries, original_.begin() + range.first);
  std::copy(entries, packed.end(), values_.begin() + start(range.first));
  node_.charge({.word_copies = length(packed), .loop_setups = 1});
}

void SerialFactor::charge_substitution(ColumnRange range, Count times) const {
  const Count columns = range.end - range.first;
  node_.charge({.indexed_multiply_adds = times * (start(range.end) - start(range.first) - columns),
                .divides = times * columns,
                .loop_setups = times * columns});
}

void SerialFactor::forward(ColumnRange range, std::span<double> x) const {
  const Index* rows = share_.slots.indices.data();
  for (Index j = range.first; j < range.end; ++j) {
    const double solved = x[j] /= values_[start(j)];
    for (Count p = start(j) + 1; p < start(j + 1); ++p) x[rows[p]] -= values_[p] * solved;
  }
  charge_substitution(range, 1);
}

void SerialFactor::backward(std::span<double> x) const {
  const Index* rows = share_.slots.indices.data();
  for (Index j = order() - 1; j >= 0; --j) {
    double rest = sign(j) * x[j];
    for (Count p = start(j) + 1; p < start(j + 1); ++p) rest -= values_[p] * x[rows[p]];
    x[j] = rest / values_[start(j)];
  }
  charge_substitution({0, order()}, 1);
}

void SerialFactor::solve(std::span<Lanes> x, int used) const {
  solve_lanes(share_.slots, values_.data(), x.data());
  charge_substitution({0, order()}, 2 * used);
}

}  // namespace sparsecube
