#include <algorithm>
#include <bit>
#include <map>

#include "algorithms/factor/column_work.hpp"
#include "algorithms/factor/methods.hpp"
#include "sim/observer.hpp"
#include "sim/trace.hpp"

namespace sparsecube {
namespace {

/// A message holds a finished column's rows below the diagonal and its entries in them.
class FanOut {
 public:
  FanOut(sim::Node& node, LocalFactor& factor)
      : node_(node),
        factor_(factor),
        layout_(factor.layout()),
        columns_(node.open_channel()),
        unapplied_(factor.share().row_counts),
        unfinished_(factor.columns()),
        memory_(node.hold({.integers = factor.columns()})) {}

  void run() {
    node_.charge({.index_steps = factor_.columns(), .loop_setups = 1});
    for (Index c = 0; c < factor_.columns(); ++c) {
      if (unapplied_[c] == 0) finish(c);
    }
    while (unfinished_ > 0) {
      node_.label(sim::no_label);
      const sim::Message source = next_source();
      const std::vector<Index>& rows = source.payload.integers;
      node_.charge({.index_steps = length(rows), .loop_setups = 1});
      for (Index place = 0; place < length(rows); ++place) {
        if (layout_.owner(rows[place]) != node_.id()) continue;
        const Index c = factor_.share().local_column(rows[place]);
        modify(c, source, place);
        if (--unapplied_[c] == 0) finish(c);
      }
    }
  }

 private:
  /// cdiv, then one message to each node that needs the column, the parent's owner first.
  void finish(Index c) {
    const Index j = factor_.share().columns[c];
    node_.label(j);
    factor_.divide_column(node_, c);
    --unfinished_;
    const std::span<const Index> rows = layout_.pattern[j];
    const std::span<const double> below = factor_.column(c).subspan(1);
    const sim::Payload column{{rows.begin(), rows.end()}, {below.begin(), below.end()}};
    node_.charge({.index_steps = 2 * Count{length(rows)},
                  .word_copies = 2 * Count{length(rows)},
                  .loop_setups = 2});
    std::vector<bool> served(node_.nodes());
    for (const Index row : rows) {
      if (served[layout_.owner(row)]) continue;
      served[layout_.owner(row)] = true;
      node_.send(layout_.owner(row), {columns_, j}, column);
    }
  }

  /// cmod: merges the source's rows, from `place` on, with those of own column c, which has them
  /// all.
  void modify(Index c, const sim::Message& source, Index place) {
    const Index j = factor_.share().columns[c];
    const auto rows = std::span(source.payload.integers).subspan(place + 1);
    const auto values = std::span(source.payload.reals).subspan(place);
    const std::span<const Index> own_rows = layout_.pattern[j];
    const auto last = rows.empty()
                          ? own_rows.begin()
                          : std::upper_bound(own_rows.begin(), own_rows.end(), rows.back());
    node_.label(j);
    node_.charge(work_of::cmods(1, length(values)) + work_of::merge(last - own_rows.begin()));
    if (node_.skips_arithmetic()) return;

    const double multiplier = layout_.sign(source.tag.index) * values[0];
    const std::span<double> target = factor_.column(c);
    target[0] -= multiplier * values[0];
    std::size_t at = 0;
    for (std::size_t p = 0; p < rows.size(); ++p) {
      while (own_rows[at] < rows[p]) ++at;
      target[++at] -= multiplier * values[p + 1];
    }
    sim::note(node_, "cmod", source.tag.index, target);
  }

  sim::Message next_source() {
    const std::vector<double>& priority = layout_.mapping.priority;
    if (priority.empty()) return node_.receive_any(columns_);
    while (received_.empty() || node_.has_message(columns_)) {
      sim::Message source = node_.receive_any(columns_);
      const Index k = source.tag.index;
      const Count size = length(source.payload.reals);
      node_.charge({.index_steps = 2 * static_cast<Count>(std::bit_width(received_.size() + 1))});
      received_[{priority[k], k}] = {std::move(source), node_.hold({size, size})};
    }
    return std::move(received_.extract(received_.begin()).mapped().first);
  }

  sim::Node& node_;
  LocalFactor& factor_;
  const Layout& layout_;
  sim::Channel columns_;
  std::vector<Index> unapplied_;  ///< for each own column, the cmods still to come
  Index unfinished_;
  sim::Reservation memory_;
  std::map<std::pair<double, Index>, std::pair<sim::Message, sim::Reservation>> received_;
};

}  // namespace

void fan_out(sim::Node& node, LocalFactor& factor) { FanOut(node, factor).run(); }

}  // namespace sparsecube
