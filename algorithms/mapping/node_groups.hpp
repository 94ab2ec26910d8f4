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

/// The nodes side by side on a line, each as wide as it is fast. Equal nodes have width 1.
class NodeSpeeds {
 public:
  explicit NodeSpeeds(const MappingProblem& problem);

  bool are_equal() const { return equal_; }
  double of(int node) const { return edges_[node + 1] - edges_[node]; }
  double of(const NodeGroup& group) const {
    return edges_[group.first + group.size] - edges_[group.first];
  }
  double total() const { return edges_.back(); }
  double start_of(int node) const { return edges_[node]; }
  /// The node at a point of the line, plus the part of that node that lies before the point.
  double node_at(double point) const;

 private:
  std::vector<double> edges_{0};
  bool equal_ = true;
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
