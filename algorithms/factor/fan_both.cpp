#include "algorithms/factor/fan_both.hpp"

#include <memory>
#include <unordered_map>

#include "algorithms/factor/blocks/dense.hpp"
#include "algorithms/factor/blocks/panel_width.hpp"
#include "algorithms/factor/row_lists.hpp"

namespace sparsecube {
namespace {

/// Who computes which update, as the symbolic factorization finds it.
struct ComputationMap {
  struct Part {
    std::vector<Index> targets;  ///< the columns that the node owns or updates, ascending
    Lists sources;               ///< for each target, the columns with which it does, ascending
  };

  ComputationMap(const Layout& layout, int rows)
      : grid_rows(rows),
        parts(layout.nodes),
        senders(layout.columns()),
        receivers(layout.columns()) {
    const Lists by_row = transpose(layout.pattern, layout.columns());
    std::vector<int> involved;
    for (Index j = 0; j < layout.columns(); ++j) {
      involved.assign(1, layout.owner(j));
      parts[layout.owner(j)].targets.push_back(j);
      for (const Index k : by_row[j]) {
        const int node = node_for(layout, j, k);
        Part& part = parts[node];
        if (part.targets.empty() || part.targets.back() != j) {
          part.targets.push_back(j);
          involved.push_back(node);
        }
        part.sources.indices.push_back(k);
        std::vector<int>& known = receivers[k];
        if (node != layout.owner(k) && std::find(known.begin(), known.end(), node) == known.end())
          known.push_back(node);
      }
      for (const int node : involved) parts[node].sources.end_list();
      senders[j] = length(involved) - 1;
    }
  }

  /// Where the last grid column is too short to have the row, the source's owner stands in.
  int node_for(const Layout& layout, Index j, Index k) const {
    const int node = layout.owner(k) / grid_rows * grid_rows + layout.owner(j) % grid_rows;
    return node < layout.nodes ? node : layout.owner(k);
  }

  int grid_rows;
  std::vector<Part> parts;
  std::vector<Index> senders;               ///< of sums, to each column's owner
  std::vector<std::vector<int>> receivers;  ///< of each finished column, the most urgent first
};

class FanBoth {
 public:
  FanBoth(sim::Node& node, LocalFactor& factor, const ComputationMap& map)
      : node_(node),
        factor_(factor),
        layout_(factor.layout()),
        map_(map),
        own_(map.parts[node.id()]),
        sums_(node.open_channel()),
        columns_(node.open_channel()) {
    // The vector u, the lists of sources, and the patterns of the other nodes' targets.
    Count integers = own_.sources.entries() + 2 * Count{length(own_.targets)};
    Index previous = no_parent;
    for (const Index j : own_.targets) {
      const bool nested = previous != no_parent && layout_.pattern.size(previous) ==
                                                       layout_.pattern.size(j) + (j - previous);
      if (!nested && layout_.owner(j) != node.id()) integers += layout_.pattern.size(j);
      previous = j;
    }
    memory_ = node.hold({integers, layout_.columns()});
  }

  void run() {
    for (Index t = 0; t < length(own_.targets); ++t) {
      const Index j = own_.targets[t];
      node_.label(j);
      if (layout_.owner(j) != node_.id()) {
        node_.send(layout_.owner(j), {sums_, j}, {.reals = sum_of_updates(j, own_.sources[t])});
        continue;
      }
      const Index c = factor_.share().local_column(j);
      if (own_.sources.size(t) > 0) subtract(c, sum_of_updates(j, own_.sources[t]));
      for (Index pending = map_.senders[j]; pending > 0; --pending)
        subtract(c, node_.receive({sums_, j}).payload.reals);
      factor_.divide_column(node_, c);
      send_column(j, c);
    }
  }

 private:
  /// A finished column of another node, with the updates that it has yet to make here.
  struct Copy {
    sim::Payload column;
    Index uses = 0;
    sim::Reservation memory;
  };

  /// As in fan-in, each source is scattered into u, which is then gathered and cleared. The oldest
  /// come first, so that little is left to do when the newest arrives.
  std::vector<double> sum_of_updates(Index j, std::span<const Index> sources) {
    std::vector<double> sum(layout_.pattern.size(j) + 1);
    for (const Index k : sources) {
      if (layout_.owner(k) == node_.id()) {
        add_update(j, k, layout_.pattern[k],
                   factor_.column(factor_.share().local_column(k)).subspan(1), sum);
        continue;
      }
      Copy& copy = copy_of(k);
      add_update(j, k, copy.column.integers, copy.column.reals, sum);
      if (--copy.uses == 0) copies_.erase(k);
    }
    node_.charge({.word_copies = 2 * Count{length(sum)}, .loop_setups = 1});
    return sum;
  }

  void add_update(Index j, Index k, std::span<const Index> rows, std::span<const double> values,
                  std::span<double> sum) {
    const Index first = count_below(rows, j);
    node_.charge({.indexed_multiply_adds = length(rows) - first,
                  .index_steps = RowLists::steps_to_relink,
                  .loop_setups = 1});
    if (node_.skips_arithmetic()) return;
    const double multiplier = layout_.sign(k) * values[first];
    sum[0] += multiplier * values[first];
    find_places(layout_.pattern[j], rows.subspan(first + 1), places_);
    for (Index p = 0; p < length(places_); ++p)
      sum[1 + places_[p]] += multiplier * values[first + 1 + p];
  }

  /// Waits for it, unless it is here.
  Copy& copy_of(Index k) {
    Copy& copy = copies_[k];
    if (copy.uses > 0) return copy;
    copy.column = node_.receive({columns_, k}).payload;
    const Count size = length(copy.column.reals);
    for (const Index j : copy.column.integers)
      copy.uses += map_.node_for(layout_, j, k) == node_.id();
    node_.charge({.index_steps = size, .loop_setups = 1});
    copy.memory = node_.hold({size, size});
    return copy;
  }

  void subtract(Index c, std::span<const double> sum) {
    const std::span<double> column = factor_.column(c);
    node_.charge({.dense_multiply_adds = length(sum), .loop_setups = 1});
    for (Index p = 0; p < length(sum); ++p) column[p] -= sum[p];
  }

  void send_column(Index j, Index c) {
    if (map_.receivers[j].empty()) return;
    const std::span<const Index> rows = layout_.pattern[j];
    const std::span<const double> below = factor_.column(c).subspan(1);
    node_.charge({.word_copies = 2 * Count{length(rows)}, .loop_setups = 2});
    for (const int receiver : map_.receivers[j]) {
      node_.send(receiver, {columns_, j},
                 {{rows.begin(), rows.end()}, {below.begin(), below.end()}});
    }
  }

  sim::Node& node_;
  LocalFactor& factor_;
  const Layout& layout_;
  const ComputationMap& map_;
  const ComputationMap::Part& own_;
  sim::Channel sums_;
  sim::Channel columns_;
  std::unordered_map<Index, Copy> copies_;
  std::vector<Index> places_;
  sim::Reservation memory_;
};

}  // namespace

FactorPrograms prepare_fan_both(const Layout& layout, int grid_rows) {
  const int rows = grid_rows > 0 ? std::min(grid_rows, layout.nodes) : grid_rows_for(layout.nodes);
  return {[map = std::make_shared<const ComputationMap>(layout, rows)](
              sim::Node& node, LocalFactor& factor) { FanBoth(node, factor, *map).run(); }};
}

}  // namespace sparsecube
