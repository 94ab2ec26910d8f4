#pragma once

#include <span>
#include <vector>

#include "algorithms/factor/local_factor.hpp"
#include "sim/observer.hpp"

namespace sparsecube {

/// An unknown, from its right-hand side, the sum over the unknowns before it, and the diagonal.
inline double substitute(sim::Node& node, double right_side, double sum, double diagonal) {
  node.charge({.dense_multiply_adds = 1, .divides = 1});
  const double unknown = (right_side - sum) / diagonal;
  sim::note(node, "substitute", unknown, right_side, sum, diagonal);
  return unknown;
}

/// The entries of x that a node knows during a backward solve, by slot.
class KnownValues {
 public:
  /// `tests` is the number of look-ups with which the algorithm finds out, for each entry of the
  /// factor, that it has the value to go with it.
  KnownValues(sim::Node& node, const LocalFactor& factor, Count tests)
      : node_(node),
        factor_(factor),
        tests_(tests),
        values_(factor.share().rows.size()),
        valid_(values_.size()),
        memory_(node.hold({length(values_), length(values_)})) {
    node.charge({.word_copies = length(values_), .loop_setups = 1});
  }

  double operator[](Index slot) const { return values_[slot]; }

  void set(Index slot, double value) {
    values_[slot] = value;
    valid_[slot] = 1;
  }

  /// Solves for own column c. Calls fetch(slot) until a missing value is set. The inner product
  /// runs from the last row up, as the values are computed, so most of it is done before the newest
  /// comes.
  template <class Fetch>
  double solve(Index c, double right_side, Fetch fetch) {
    const std::span<const Index> slots = factor_.share().slots[c];
    const std::span<const double> column = factor_.column(c);
    node_.charge({.loop_setups = 1});
    double sum = 0;
    Index charged_to = length(slots);
    const auto charge_down_to = [&](Index place) {
      const Count entries = std::exchange(charged_to, place) - place;
      node_.charge({.indexed_multiply_adds = entries, .index_steps = tests_ * entries});
    };
    for (Index place = length(slots) - 1; place > 0; --place) {
      while (!valid_[slots[place]]) {
        charge_down_to(place + 1);
        fetch(slots[place]);
      }
      sum += column[place] * values_[slots[place]];
    }
    charge_down_to(1);
    set(slots[0], substitute(node_, right_side, sum, column[0]));
    return values_[slots[0]];
  }

 private:
  sim::Node& node_;
  const LocalFactor& factor_;
  Count tests_;
  std::vector<double> values_;
  std::vector<char> valid_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
