#pragma once

#include <span>
#include <vector>

#include "algorithms/factor/local_factor.hpp"

namespace sparsecube {

/// Sums what a node's finished columns contribute to a later column: the vector u of fan-in.
class Aggregator {
 public:
  /// Own column `column`, whose `place`-th entry lies in the row of the target.
  struct Source {
    Index column = 0;
    Index place = 0;
  };

  Aggregator(sim::Node& node, const LocalFactor& factor);

  /// The sum of cmod(j, k) over the sources k, with an entry for each of column j's.
  std::vector<double> update_to(Index j, std::span<const Source> sources);

  /// Each takes two columns of one pattern.
  void add(std::span<double> into, std::span<const double> update);
  void subtract(std::span<double> from, std::span<const double> update);

 private:
  void compute(Index j, std::span<const Source> sources, std::span<double> update) const;

  sim::Node& node_;
  const LocalFactor& factor_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
