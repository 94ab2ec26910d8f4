#include "algorithms/mapping/node_groups.hpp"

namespace sparsecube {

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
