#include <bit>
#include <map>
#include <memory>
#include <unordered_map>

#include "algorithms/factor/blocks/dense.hpp"
#include "algorithms/factor/blocks/panel_width.hpp"
#include "algorithms/factor/column_work.hpp"
#include "algorithms/factor/methods.hpp"

namespace sparsecube {
namespace {

/// Who computes which update, as the symbolic factorization finds it.
struct ComputationMap {
  struct Part {
    std::vector<Index> targets;  ///< the columns that the node owns or updates, ascending
    std::vector<Index> awaited;  ///< for each, its updates here, and the sums that come from others
  };

  ComputationMap(const Layout& layout, int rows)
      : grid_rows(rows), parts(layout.nodes), receivers(layout.columns()) {
    const Lists by_row = transpose(layout.pattern, layout.columns());
    for (Index j = 0; j < layout.columns(); ++j) {
      Part& home = parts[layout.owner(j)];
      home.targets.push_back(j);
      home.awaited.push_back(0);
      for (const Index k : by_row[j]) {
        const int node = node_for(layout, j, k);
        Part& part = parts[node];
        if (part.targets.empty() || part.targets.back() != j) {
          part.targets.push_back(j);
          part.awaited.push_back(0);
          ++home.awaited.back();
        }
        ++part.awaited.back();
        std::vector<int>& known = receivers[k];
        if (node != layout.owner(k) && std::find(known.begin(), known.end(), node) == known.end())
          known.push_back(node);
      }
    }
  }

  /// Where the last grid column is too short to have the row, the source's owner stands in.
  int node_for(const Layout& layout, Index j, Index k) const {
    const int node = layout.owner(k) / grid_rows * grid_rows + layout.owner(j) % grid_rows;
    return node < layout.nodes ? node : layout.owner(k);
  }

  int grid_rows;
  std::vector<Part> parts;
  std::vector<std::vector<int>> receivers;  ///< of each finished column, the most urgent first
};

/// A message with rows is a finished column, and one without is a sum of updates.
class FanBoth {
 public:
  FanBoth(sim::Node& node, LocalFactor& factor, const ComputationMap& map)
      : node_(node),
        factor_(factor),
        layout_(factor.layout()),
        map_(map),
        targets_(map.parts[node.id()].targets),
        awaited_(map.parts[node.id()].awaited),
        channel_(node.open_channel()) {
    // The map from a row to its place in the target, and the patterns of other nodes' targets.
    Count integers = layout_.columns() + 3 * Count{length(targets_)};
    Index previous = no_parent;
    for (const Index j : targets_) {
      const bool nested = previous != no_parent && layout_.pattern.size(previous) ==
                                                       layout_.pattern.size(j) + (j - previous);
      if (!nested && layout_.owner(j) != node.id()) integers += layout_.pattern.size(j);
      previous = j;
    }
    memory_ = node.hold({.integers = integers});
    for (Index t = 0; t < length(targets_); ++t) {
      if (awaited_[t] == 0) ready_.try_emplace(targets_[t]);
    }
    node.charge({.index_steps = length(targets_), .loop_setups = 1});
  }

  /// The node turns to its lowest target that can go on, and applies all the sources that are here.
  void run() {
    for (Index left = length(targets_); left > 0;) {
      while (ready_.empty() || node_.has_message(channel_)) accept(node_.receive_any(channel_));
      node_.charge({.index_steps = 2 * static_cast<Count>(std::bit_width(ready_.size()))});
      const auto next = ready_.extract(ready_.begin());
      const Index j = next.key();
      node_.label(j);
      if (!next.mapped().empty()) apply(j, next.mapped());
      if (awaited(j) > 0) continue;
      if (layout_.owner(j) == node_.id()) {
        finish(j);
      } else {
        node_.send(layout_.owner(j), {channel_, j},
                   {.reals = std::move(sums_.extract(j).mapped().data.reals)});
      }
      --left;
    }
  }

 private:
  /// A sum in the making, or another node's column with the updates that it has yet to make here.
  struct Held {
    sim::Payload data;
    sim::Reservation memory;
    Index uses = 0;
  };

  Index& awaited(Index j) { return awaited_[count_below(targets_, j)]; }
  std::span<double> own_column(Index j) { return factor_.column(factor_.share().local_column(j)); }

  std::span<double> sum_for(Index j) {
    Held& sum = sums_[j];
    if (sum.data.reals.empty()) {
      sum.data.reals.resize(layout_.pattern.size(j) + 1);
      sum.memory = node_.hold({.reals = length(sum.data.reals)});
      node_.charge({.word_copies = length(sum.data.reals), .loop_setups = 1});
    }
    return sum.data.reals;
  }

  void apply(Index j, std::span<const Index> sources) {
    const std::span<double> target = layout_.owner(j) == node_.id() ? own_column(j) : sum_for(j);
    node_.charge({.index_steps = length(target), .loop_setups = 1});
    for (const Index k : sources) {
      if (layout_.owner(k) == node_.id()) {
        cmod(j, k, layout_.pattern[k], own_column(k).subspan(1), target);
        continue;
      }
      Held& copy = copies_.at(k);
      cmod(j, k, copy.data.integers, copy.data.reals, target);
      if (--copy.uses == 0) copies_.erase(k);
    }
    awaited(j) -= length(sources);
  }

  void cmod(Index j, Index k, std::span<const Index> rows, std::span<const double> values,
            std::span<double> target) {
    const Index first = count_below(rows, j);
    node_.charge(work_of::cmods(1, length(rows) - first) + work_of::relink(1));
    if (node_.skips_arithmetic()) return;
    const double multiplier = layout_.sign(k) * values[first];
    target[0] -= multiplier * values[first];
    find_places(layout_.pattern[j], rows.subspan(first + 1), places_);
    for (Index p = 0; p < length(places_); ++p)
      target[1 + places_[p]] -= multiplier * values[first + 1 + p];
  }

  /// cdiv, and then the column goes down its grid column.
  void finish(Index j) {
    factor_.divide_column(node_, factor_.share().local_column(j));
    const std::span<const Index> rows = layout_.pattern[j];
    const std::span<const double> below = own_column(j).subspan(1);
    if (!map_.receivers[j].empty())
      node_.charge({.word_copies = 2 * Count{length(rows)}, .loop_setups = 2});
    for (const int receiver : map_.receivers[j]) {
      node_.send(receiver, {channel_, j},
                 {{rows.begin(), rows.end()}, {below.begin(), below.end()}});
    }
    offer(j, rows);
  }

  /// Lists a finished column as a source of this node's targets, and returns how many they are.
  Index offer(Index k, std::span<const Index> rows) {
    Index uses = 0;
    for (const Index j : rows) {
      if (map_.node_for(layout_, j, k) != node_.id()) continue;
      ready_[j].push_back(k);
      ++uses;
    }
    node_.charge({.index_steps = length(rows) + 2 * Count{uses}, .loop_setups = 1});
    return uses;
  }

  void accept(sim::Message message) {
    const Index j = message.tag.index;
    const Index size = length(message.payload.reals);
    if (!message.payload.integers.empty()) {
      const Index uses = offer(j, message.payload.integers);
      copies_[j] = {std::move(message.payload), node_.hold({size, size}), uses};
      return;
    }
    const std::span<double> column = own_column(j);
    node_.label(j);
    node_.charge(work_of::add(size));
    for (Index p = 0; p < size; ++p) column[p] += message.payload.reals[p];
    if (--awaited(j) == 0) ready_.try_emplace(j);
  }

  sim::Node& node_;
  LocalFactor& factor_;
  const Layout& layout_;
  const ComputationMap& map_;
  const std::vector<Index>& targets_;
  std::vector<Index> awaited_;
  sim::Channel channel_;
  std::map<Index, std::vector<Index>> ready_;  ///< the targets that can go on, with their sources
  std::unordered_map<Index, Held> sums_, copies_;
  std::vector<Index> places_;
  sim::Reservation memory_;
};

}  // namespace

int fan_both_grid_rows(int nodes, const Options& options) {
  const auto wanted = static_cast<int>(options.integer("grid_rows"));
  return wanted > 0 ? std::min(wanted, nodes) : grid_rows_for(nodes);
}

FactorPrograms prepare_fan_both(const Layout& layout, const sim::Machine& /*machine*/,
                                const Options& options) {
  const int rows = fan_both_grid_rows(layout.nodes, options);
  return {[map = std::make_shared<const ComputationMap>(layout, rows)](
              sim::Node& node, LocalFactor& factor) { FanBoth(node, factor, *map).run(); }};
}

}  // namespace sparsecube
