// The General and Separator forward solvers. A row's owner knows that it has all updates when their
// number is that of the row's entries, so each sum travels with the number of terms in it.
#include "algorithms/solve/pipelined_solvers.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {
namespace {

/// A node's updates to the right-hand side that are still to be sent or used, by slot.
class CountedSums {
 public:
  CountedSums(sim::Node& node, const LocalFactor& factor)
      : node_(node),
        factor_(factor),
        share_(factor.share()),
        channel_(node.open_channel()),
        sums_(share_.rows.size()),
        terms_(share_.rows.size()),
        memory_(node.hold({length(terms_), length(sums_)})) {
    node.charge({.word_copies = 2 * Count{length(sums_)}, .loop_setups = 1});
  }

  Index terms(Index slot) const { return terms_[slot]; }
  bool is_own(Index slot) const { return share_.column_at[slot] != Share::not_owned; }

  /// Waits for all updates to own column c's row, and solves for it.
  double solve(Index c, double right_side) {
    const Index slot = share_.slots[c][0];
    node_.label(share_.columns[c]);
    node_.charge({.index_steps = 2, .loop_setups = 1});
    while (terms_[slot] < share_.row_counts[c]) receive();
    return substitute(node_, right_side, sums_[slot], factor_.column(c)[0]);
  }

  void add(Index slot, double term) {
    sums_[slot] += term;
    ++terms_[slot];
    node_.charge({.indexed_multiply_adds = 1, .index_steps = 2});
    sim::note(node_, "update", share_.rows[slot], sums_[slot]);
  }

  /// Hands these rows' sums over to the owner of the first.
  void send(std::span<const Index> slots) {
    sim::Payload message;
    for (const Index slot : slots) {
      message.integers.insert(message.integers.end(),
                              {share_.rows[slot], std::exchange(terms_[slot], 0)});
      message.reals.push_back(std::exchange(sums_[slot], 0));
    }
    node_.charge({.word_copies = 5 * Count{length(slots)}, .loop_setups = 1});
    const Index first = share_.rows[slots[0]];
    node_.send(factor_.layout().owner(first), {channel_, first}, std::move(message));
  }

 private:
  void receive() {
    const auto [integers, sums] = node_.receive_any(channel_).payload;
    for (Index k = 0; k < length(sums); ++k) {
      const Index slot = share_.slot_of(integers[2 * k]);
      terms_[slot] += integers[2 * k + 1];
      sums_[slot] += sums[k];
    }
    node_.charge({.dense_multiply_adds = length(sums),
                  .index_steps = 2 * Count{length(sums)},
                  .loop_setups = 1});
  }

  sim::Node& node_;
  const LocalFactor& factor_;
  const Share& share_;
  sim::Channel channel_;
  std::vector<double> sums_;
  std::vector<Index> terms_;
  sim::Reservation memory_;
};

}  // namespace

void general_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y) {
  const Share& share = factor.share();
  CountedSums sums(node, factor);
  std::vector<Index> own_entries(share.rows.size());
  const auto memory = node.hold({.integers = length(own_entries)});
  for (const Index slot : share.slots.indices) ++own_entries[slot];
  node.charge({.index_steps = share.slots.entries(), .loop_setups = 1});

  for (Index c = 0; c < factor.columns(); ++c) {
    y[c] = sums.solve(c, y[c]);
    const std::span<const Index> slots = share.slots[c];
    for (Index place = 1; place < length(slots); ++place) {
      const Index slot = slots[place];
      sums.add(slot, y[c] * factor.column(c)[place]);
      if (!sums.is_own(slot) && sums.terms(slot) == own_entries[slot]) sums.send({&slot, 1});
    }
  }
}

void separator_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y,
                       Index segments) {
  const Index segment_size = (node.nodes() + segments - 1) / segments;
  CountedSums sums(node, factor);
  for (Index c = 0; c < factor.columns(); ++c) {
    y[c] = sums.solve(c, y[c]);
    const std::span<const Index> slots = factor.share().slots[c];
    const auto update = [&](Index place) {
      sums.add(slots[place], y[c] * factor.column(c)[place]);
    };

    // The rows from the first own one on are all in that row's column, and go out with it.
    Index place = 1;
    const auto is_due = [&] { return place < length(slots) && !sums.is_own(slots[place]); };
    while (is_due()) {
      const Index first = place;
      while (is_due() && place - first < segment_size) update(place++);
      sums.send(slots.subspan(first, place - first));
    }
    while (place < length(slots)) update(place++);
  }
}

}  // namespace sparsecube
