#include "algorithms/mapping/node_groups.hpp"

#include <algorithm>

namespace sparsecube {

NodeSpeeds::NodeSpeeds(const MappingProblem& problem) {
  // A slower node would be lost in the rounding of the sums.
  constexpr double least_width = 1e-9;
  double fastest = 0;
  for (int node = 0; node < problem.nodes(); ++node) {
    fastest = std::max(fastest, problem.speed(node));
  }
  for (int node = 0; node < problem.nodes(); ++node) {
    edges_.push_back(edges_.back() + std::max(problem.speed(node) / fastest, least_width));
    equal_ = equal_ && problem.speed(node) == fastest;
  }
}

double NodeSpeeds::node_at(double point) const {
  const auto after = std::upper_bound(edges_.begin() + 1, edges_.end() - 1, point);
  const auto node = static_cast<int>(after - edges_.begin()) - 1;
  return node + (point - edges_[node]) / of(node);
}

WeightedForest::WeightedForest(const MappingProblem& problem) : top(problem.columns()) {
  std::vector<Index> parent(top + 1, no_parent);
  std::vector<double> work(top + 1);
  for (Index j = 0; j < top; ++j) {
    parent[j] = problem.parent()[j] == no_parent ? top : problem.parent()[j];
    work[j] = static_cast<double>(problem.work(j) + 1);
  }
  children = group_by(parent, top + 1);
  weight = subtree_sums(parent, std::move(work));
}

void inherit_owners(const MappingProblem& problem, Mapping& mapping) {
  for (Index j = problem.columns() - 1; j >= 0; --j) {
    if (mapping[j] == with_parent) mapping[j] = mapping[problem.parent()[j]];
  }
}

}  // namespace sparsecube
