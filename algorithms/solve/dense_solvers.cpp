// These solvers send what a dense matrix needs, with a vector of n numbers on each node. They suit
// columns that are wrapped around a ring, and are correct for any pattern and any mapping.
#include <algorithm>
#include <cmath>

#include "algorithms/solve/pipelined_solvers.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {
namespace {

/// The rows from `first` up to, but without, `end`.
struct RowRun {
  Index first = 0;
  Index end = 0;
};

/// An own column below its diagonal, to be used with a vector of all n rows.
class ColumnByRows {
 public:
  ColumnByRows(sim::Node& node, const LocalFactor& factor, Index c)
      : node_(node),
        j_(factor.share().columns[c]),
        rows_(factor.layout().pattern[j_]),
        values_(factor.column(c).subspan(1)) {
    node.label(j_);
  }

  void add_multiple(double multiplier, RowRun run, std::vector<double>& sums) const {
    const auto [first, end] = charged_places(run);
    for (Index p = first; p < end; ++p) sums[rows_[p]] += multiplier * values_[p];
  }

  double inner_product(RowRun run, std::span<const double> x) const {
    const auto [first, end] = charged_places(run);
    double sum = 0;
    for (Index p = first; p < end; ++p) sum += x[rows_[p]] * values_[p];
    return sum;
  }

 private:
  std::pair<Index, Index> charged_places(RowRun run) const {
    const Index first = std::ranges::lower_bound(rows_, run.first) - rows_.begin();
    const Index end = std::ranges::lower_bound(rows_, run.end) - rows_.begin();
    const bool is_dense = rows_.empty() || rows_.back() - j_ == length(rows_);
    node_.charge({.dense_multiply_adds = is_dense ? end - first : 0,
                  .indexed_multiply_adds = is_dense ? 0 : end - first,
                  .loop_setups = 1});
    return {first, end};
  }

  sim::Node& node_;
  Index j_;
  std::span<const Index> rows_;
  std::span<const double> values_;
};

/// Half of q*, which Li and Coleman found to be about twice the best number.
Index segments_by_formula(const sim::Node& node, Index n) {
  const sim::Machine& machine = node.machine();
  const Count bytes = machine.bytes_of(sim::Words{.reals = node.nodes()});
  const double message = machine.send_time(bytes) + machine.hop_latency +
                         machine.wire_bytes(bytes) / machine.bandwidth +
                         machine.receive_time(bytes);
  const double t = message / machine.prices.dense_multiply_add;
  if (!std::isfinite(t)) return 1;
  return std::max(1, static_cast<Index>(std::lround(best_segments(n, node.nodes(), t) / 2)));
}

/// A column's window is the rows between it and its owner's next column: p - 1 of them under a
/// wrap. It is cut into segments, each of which passes between the owners of the column and of the
/// segment's first row.
class Windows {
 public:
  Windows(sim::Node& node, const LocalFactor& factor, Index segments)
      : node_(node), layout_(factor.layout()), latest_(node.nodes(), no_parent) {
    if (segments == 0) segments = segments_by_formula(node, layout_.columns());
    size_ = std::max(1, (node.nodes() + segments - 2) / segments);
    for (Index j = 0; j < layout_.columns(); ++j) {
      if (layout_.owner(j) == node.id()) find_partners(j);
      latest_[layout_.owner(j)] = j;
    }
    node.charge({.index_steps = layout_.columns(), .loop_setups = 1});
  }

  /// The segments of an own column's window, the nearest first.
  std::vector<RowRun> segments_of(Index j) const {
    std::vector<RowRun> segments;
    for (Index first = j + 1; first < layout_.columns() && layout_.owner(first) != node_.id();) {
      first = segments.emplace_back(segment_at(first, node_.id())).end;
    }
    return segments;
  }
  RowRun segment_at(Index first, int window_owner) const {
    const Index limit = std::min(first + size_, layout_.columns());
    Index end = first;
    while (end < limit && layout_.owner(end) != window_owner) ++end;
    return {first, end};
  }
  /// The columns that have a segment beginning at the c-th own column, the nearest first.
  std::span<const Index> partners(Index c) const { return partners_[c]; }

 private:
  void find_partners(Index j) {
    for (int other = 0; other < node_.nodes(); ++other) {
      const Index k = latest_[other];
      if (other != node_.id() && k != no_parent && (j - k - 1) % size_ == 0) {
        partners_.indices.push_back(k);
      }
    }
    std::sort(partners_.indices.begin() + partners_.entries(), partners_.indices.end(),
              std::greater());
    partners_.end_list();
    node_.charge({.index_steps = node_.nodes(), .loop_setups = 1});
  }

  sim::Node& node_;
  const Layout& layout_;
  Index size_ = 1;
  std::vector<Index> latest_;  ///< each node's last column so far
  Lists partners_;
};

}  // namespace

double best_segments(double n, double p, double t) {
  if (n > p * (t + p)) return 1;
  const double b = 3 - 2 * t;
  double q = std::min(p / 2, 2 * p / (b + std::sqrt(b * b + 8 * (t * std::log2(p) + 1))));
  if (n > p * (t - 1)) q = std::min(q, p * (p + 1) / (n - p * (t - 1)));
  return std::max(1.0, q);
}

void ring_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y) {
  const Layout& layout = factor.layout();
  const Index n = layout.columns();
  const sim::Channel ring = node.open_channel();
  const auto memory = node.hold({.reals = n});
  std::vector<double> sums;
  for (Index c = 0; c < factor.columns(); ++c) {
    const Index j = factor.share().columns[c];
    const ColumnByRows column(node, factor, c);
    if (j == 0) {
      sums.resize(n);
      node.charge({.word_copies = n, .loop_setups = 1});
    } else if (layout.owner(j - 1) != node.id()) {
      sums = node.receive({ring, j}).payload.reals;
    }
    y[c] = substitute(node, y[c], sums[j], factor.column(c)[0]);
    column.add_multiple(y[c], {j + 1, n}, sums);
    if (j + 1 < n && layout.owner(j + 1) != node.id()) {
      node.send(layout.owner(j + 1), {ring, j + 1}, {.reals = std::exchange(sums, {})});
    }
  }
}

void li_coleman_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y,
                        Index segments) {
  const Index n = factor.layout().columns();
  const sim::Channel updates = node.open_channel();
  const Windows windows(node, factor, segments);
  std::vector<double> sums(n);
  const auto memory = node.hold({.reals = n});
  node.charge({.word_copies = n, .loop_setups = 1});

  for (Index c = 0; c < factor.columns(); ++c) {
    const Index j = factor.share().columns[c];
    const ColumnByRows column(node, factor, c);
    for (Index pending = length(windows.partners(c)); pending > 0; --pending) {
      const std::vector<double> more = node.receive({updates, j}).payload.reals;
      for (Index i = 0; i < length(more); ++i) sums[j + i] += more[i];
      node.charge({.dense_multiply_adds = length(more), .loop_setups = 1});
    }
    y[c] = substitute(node, y[c], sums[j], factor.column(c)[0]);
    Index done = j + 1;
    for (const RowRun segment : windows.segments_of(j)) {
      column.add_multiple(y[c], segment, sums);
      node.send(factor.layout().owner(segment.first), {updates, segment.first},
                {.reals = {sums.begin() + segment.first, sums.begin() + segment.end}});
      done = segment.end;
    }
    column.add_multiple(y[c], {done, n}, sums);
  }
}

void li_coleman_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x,
                         Index segments) {
  const Layout& layout = factor.layout();
  const Index n = layout.columns();
  const sim::Channel values = node.open_channel();
  const Windows windows(node, factor, segments);
  std::vector<double> known(n);
  const auto memory = node.hold({.reals = n});

  for (Index c = factor.columns() - 1; c >= 0; --c) {
    const Index j = factor.share().columns[c];
    const ColumnByRows column(node, factor, c);
    const std::vector<RowRun> window = windows.segments_of(j);
    double sum = column.inner_product({window.empty() ? j + 1 : window.back().end, n}, known);
    for (auto segment = window.rbegin(); segment != window.rend(); ++segment) {
      std::ranges::copy(node.receive({values, segment->first}).payload.reals,
                        known.begin() + segment->first);
      sum += column.inner_product(*segment, known);
    }
    known[j] = x[c] = substitute(node, x[c], sum, factor.column(c)[0]);
    for (const Index k : windows.partners(c)) {
      const RowRun segment = windows.segment_at(j, layout.owner(k));
      node.send(layout.owner(k), {values, j},
                {.reals = {known.begin() + j, known.begin() + segment.end}});
    }
  }
}

}  // namespace sparsecube
