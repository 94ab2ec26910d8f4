#pragma once

#include <vector>

#include "algorithms/mapping/mapping.hpp"

/// What the mappings share that hand subtrees to ever smaller groups of nodes.
namespace sparsecube {

/// Consecutive nodes, which deal out the columns that they share in turn.
struct NodeGroup {
  int first = 0;
  int size = 1;
  int turn = 0;

  int next_node() {
    turn = (turn + 1) % size;
    return first + turn;
  }
};

/// The elimination forest under one further root, `top`, with the work of every subtree.
struct WeightedForest {
  explicit WeightedForest(const MappingProblem& problem);

  Index top;
  Lists children;
  std::vector<double> weight;
};

/// Marks a column that goes wherever its parent does.
inline constexpr Index with_parent = -1;

/// Replaces each `with_parent` by the owner of the nearest ancestor that has one.
void inherit_owners(const MappingProblem& problem, Mapping& mapping);

}  // namespace sparsecube
