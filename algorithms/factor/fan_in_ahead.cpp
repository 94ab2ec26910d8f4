#include <bit>
#include <set>

#include "algorithms/factor/aggregator.hpp"
#include "algorithms/factor/methods.hpp"
#include "sim/trace.hpp"

namespace sparsecube {
namespace {

class FanInAhead {
 public:
  FanInAhead(sim::Node& node, LocalFactor& factor)
      : node_(node),
        factor_(factor),
        layout_(factor.layout()),
        share_(factor.share()),
        updates_(node.open_channel()),
        aggregator_(node, factor),
        targets_(share_.rows.size()),
        memory_(node.hold({.integers = 4 * Count{length(targets_)} + share_.slots.entries()})) {
    for (Index c = 0; c < factor.columns(); ++c) {
      for (const Index slot : share_.slots[c].subspan(1)) ++targets_[slot].unfinished_sources;
      targets_[share_.slots[c][0]].unreceived = length(layout_.remote_users(share_.columns[c]));
    }
    node.charge({.word_copies = 2 * Count{length(targets_)}, .loop_setups = 1});
    for (Index slot = 0; slot < length(targets_); ++slot) enlist_if_ready(slot);
  }

  void run() {
    for (Index left = length(targets_); left > 0;) {
      node_.label(sim::no_label);
      if (!ready_.empty()) {
        complete(take_first(ready_));
        --left;
      } else if (!begun_.empty() && !node_.has_message(updates_)) {
        apply_finished_sources(take_first(begun_));
      } else {
        incorporate(node_.receive_any(updates_));
      }
    }
  }

 private:
  /// A column that this node owns or updates.
  struct Target {
    Index unfinished_sources = 0;
    Index unreceived = 0;
    std::vector<Aggregator::Source> unapplied;
    std::vector<double> update;  ///< the sum so far, for another node's column
    sim::Reservation memory;
  };
  using Queue = std::set<std::pair<double, Index>>;

  bool owns(Index slot) const { return share_.column_at[slot] != Share::not_owned; }

  Queue::value_type key(Index slot) const {
    const std::vector<double>& priority = layout_.mapping.priority;
    return {priority.empty() ? 0 : priority[share_.rows[slot]], slot};
  }

  /// A queue is a heap on the machine, with a step for each of its levels.
  void charge_queue(const Queue& queue) {
    node_.charge({.index_steps = 1 + static_cast<Count>(std::bit_width(queue.size()))});
  }

  Index take_first(Queue& queue) {
    const Index slot = queue.begin()->second;
    node_.label(share_.rows[slot]);
    charge_queue(queue);
    queue.erase(queue.begin());
    return slot;
  }

  void enlist_if_ready(Index slot) {
    if (targets_[slot].unfinished_sources > 0 || targets_[slot].unreceived > 0) return;
    begun_.erase(key(slot));
    ready_.insert(key(slot));
    charge_queue(ready_);
  }

  void apply_finished_sources(Index slot) {
    Target& target = targets_[slot];
    if (target.unapplied.empty()) return;
    std::vector<double> update =
        aggregator_.update_to(share_.rows[slot], std::exchange(target.unapplied, {}));
    if (owns(slot)) {
      aggregator_.subtract(factor_.column(share_.column_at[slot]), update);
    } else if (target.update.empty()) {
      target.memory = node_.hold({.reals = length(update)});
      target.update = std::move(update);
    } else {
      aggregator_.add(target.update, update);
    }
  }

  void complete(Index slot) {
    apply_finished_sources(slot);
    const Index j = share_.rows[slot];
    if (!owns(slot)) {
      node_.send(layout_.owner(j), {updates_, j}, {.reals = std::move(targets_[slot].update)});
      targets_[slot].memory = {};
      return;
    }
    const Index c = share_.column_at[slot];
    factor_.divide_column(node_, c);
    const std::span<const Index> slots = share_.slots[c];
    for (Index place = 1; place < length(slots); ++place) {
      Target& target = targets_[slots[place]];
      if (target.unapplied.empty() && begun_.insert(key(slots[place])).second) charge_queue(begun_);
      target.unapplied.push_back({c, place});
      --target.unfinished_sources;
      enlist_if_ready(slots[place]);
    }
    node_.charge({.index_steps = length(slots), .loop_setups = 1});
  }

  void incorporate(const sim::Message& update) {
    node_.label(update.tag.index);
    const Index slot = share_.slot_of(update.tag.index);
    aggregator_.subtract(factor_.column(share_.column_at[slot]), update.payload.reals);
    --targets_[slot].unreceived;
    enlist_if_ready(slot);
  }

  sim::Node& node_;
  LocalFactor& factor_;
  const Layout& layout_;
  const Share& share_;
  sim::Channel updates_;
  Aggregator aggregator_;
  std::vector<Target> targets_;
  sim::Reservation memory_;
  Queue ready_;  ///< nothing more will come for these
  Queue begun_;  ///< these still wait, but have sources that could be applied now
};

}  // namespace

void fan_in_computing_ahead(sim::Node& node, LocalFactor& factor) {
  FanInAhead(node, factor).run();
}

}  // namespace sparsecube
