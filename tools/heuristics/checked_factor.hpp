#pragma once

#include "algorithms/factor/aggregator.hpp"

namespace sparsecube {

/// A node's columns and their kernels, by the columns' numbers in the whole factor. They are for
/// users' programs, so a call that makes no sense throws InputError.
class CheckedFactor {
 public:
  CheckedFactor(sim::Node& node, LocalFactor& factor);

  const LocalFactor& factor() const { return factor_; }
  std::span<double> column(Index j) { return factor_.column(own(j)); }
  std::vector<double> update_to(Index j);
  std::vector<double> sum(std::vector<double> update, const std::vector<double>& other);
  void subtract(Index j, const std::vector<double>& update);
  void divide(Index j);

 private:
  Index own(Index j) const;

  sim::Node& node_;
  LocalFactor& factor_;
  Aggregator aggregator_;
  std::vector<std::vector<Aggregator::Source>> sources_;  ///< of each slot
  std::vector<bool> divided_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
