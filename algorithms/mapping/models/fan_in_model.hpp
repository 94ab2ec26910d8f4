#pragma once

#include <span>
#include <vector>

#include "algorithms/mapping/column_costs.hpp"
#include "algorithms/mapping/mapping.hpp"

namespace sparsecube {

/// Predicts the time of plain fan-in, in a step for each column and message. It follows every
/// node's clock as the simulator does, at the node's speed and without noise, but no message ever
/// waits for a link. Where routes differ, it does wait for its sender's earlier messages.
class FanInModel {
 public:
  /// What one node's columns add to a later column.
  struct Contribution {
    int node = 0;
    Index sources = 0;
    double seconds = 0;
  };

  FanInModel(const MappingProblem& problem, const std::vector<Index>& owner);

  const std::vector<Index>& owner() const { return owner_; }
  const ColumnCosts& costs(Index j) const { return costs_[j]; }
  std::span<const Contribution> contributions_to(Index j) const {
    return std::span(contributions_).subspan(first_[j], used_[j]);
  }

  /// Takes a step for each entry of the factor.
  void assign(std::span<const Index> owner);
  /// Takes a step for each of the column's entries.
  void move(Index column, int node);

  /// With a `blur`, in seconds, an update that comes within that of being late counts as a little
  /// late. A search then sees a gain on any path that is nearly critical.
  double time(double blur = 0);

 private:
  /// Equal nodes whose routes don't differ are the common case, and have a quicker loop.
  template <bool Uniform>
  void finish_column(Index j, double blur);
  const sim::Route& route(int from, int to);
  void add_column(Index column, int sign);
  Contribution& contribution(Index row, int node);

  const MappingProblem& problem_;
  std::vector<ColumnCosts> costs_;
  Lists by_row_;
  std::vector<double> seconds_;  ///< of the cmod of each entry of `by_row_`
  std::vector<Index> owner_;
  std::vector<Contribution> contributions_;
  std::vector<Count> first_;
  std::vector<Index> used_;
  std::vector<int> hops_;         ///< by the bits in which two nodes differ
  std::vector<double> slowness_;  ///< of each node
  /// If they differ, by sender and receiver. One without bandwidth is yet to be looked up.
  std::vector<std::vector<sim::Route>> routes_;
  std::vector<double> clock_;
  std::vector<double> channel_;  ///< when each node's last message has left it
  std::vector<double> arrivals_;
};

}  // namespace sparsecube
