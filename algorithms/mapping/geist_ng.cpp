#include <algorithm>
#include <queue>
#include <set>

#include "algorithms/mapping/heuristics.hpp"

namespace sparsecube {
namespace {

/// No column weighs nothing, so that isolated ones are dealt out evenly.
std::vector<double> column_weights(const MappingProblem& problem, ColumnWeight weight) {
  std::vector<double> weights(problem.columns(), 1);
  for (Index j = 0; j < problem.columns(); ++j) {
    if (weight == ColumnWeight::caused) {
      weights[j] += static_cast<double>(problem.work(j));
      continue;
    }
    double below = problem.pattern().size(j);
    weights[j] += below;
    for (const Index target : problem.pattern()[j]) weights[target] += below--;
  }
  return weights;
}

/// Disjoint subtrees of the elimination tree, which start as its whole trees.
class Branches {
 public:
  /// Minus a subtree's work, so that the heaviest comes first, and its root.
  using Branch = std::pair<double, Index>;

  Branches(const MappingProblem& problem, ColumnWeight weight)
      : children_(group_by(problem.parent(), problem.columns())),
        weight_(subtree_sums(problem.parent(), column_weights(problem, weight))) {
    for (Index j = 0; j < problem.columns(); ++j) {
      if (problem.parent()[j] == no_parent) add(j);
    }
  }

  const std::set<Branch>& heaviest_first() const { return all_; }

  /// Replaces the heaviest branch that forks by the children of its first fork.
  bool split() {
    while (!untried_.empty()) {
      const Branch branch = untried_.top();
      untried_.pop();
      Index fork = branch.second;
      while (children_.size(fork) == 1) fork = children_[fork].front();
      if (children_.size(fork) == 0) continue;
      all_.erase(branch);
      for (const Index child : children_[fork]) add(child);
      return true;
    }
    return false;
  }

 private:
  void add(Index root) {
    all_.emplace(-weight_[root], root);
    untried_.emplace(-weight_[root], root);
  }

  Lists children_;
  std::vector<double> weight_;
  std::set<Branch> all_;
  std::priority_queue<Branch, std::vector<Branch>, std::greater<>> untried_;
};

struct Packing {
  std::vector<std::pair<Index, int>> node_of_root;
  double balance = 0;  ///< the lightest node's work over the heaviest's
};

/// Gives each branch, heaviest first, to the node with the least work so far.
Packing pack(const Branches& branches, int nodes) {
  using Bin = std::pair<double, int>;
  std::priority_queue<Bin, std::vector<Bin>, std::greater<>> bins;
  for (int node = 0; node < nodes; ++node) bins.emplace(0, node);
  Packing packing;
  double heaviest = 0;
  for (const auto& [minus_weight, root] : branches.heaviest_first()) {
    const auto [load, node] = bins.top();
    bins.pop();
    bins.emplace(load - minus_weight, node);
    heaviest = std::max(heaviest, load - minus_weight);
    packing.node_of_root.emplace_back(root, node);
  }
  packing.balance = heaviest > 0 ? bins.top().first / heaviest : 0;
  return packing;
}

/// The first packing that passes `balance`, or the best if none does. With fewer branches than
/// nodes there is none.
Packing balanced_packing(const MappingProblem& problem, double balance, ColumnWeight weight) {
  Branches branches(problem, weight);
  const auto count = [&] { return length(branches.heaviest_first()); };
  while (count() < problem.nodes()) {
    if (!branches.split()) return {};
  }
  Packing best = pack(branches, problem.nodes());
  for (Index splits = 0; best.balance <= balance && branches.split(); ++splits) {
    // The thesis repacks after every split. That is quadratic, so long searches split in batches.
    for (Index batch = splits / 64 * (count() / 256); batch > 0; --batch) branches.split();
    Packing packing = pack(branches, problem.nodes());
    if (packing.balance > best.balance) best = std::move(packing);
  }
  return best;
}

}  // namespace

Mapping geist_ng(const MappingProblem& problem, double balance, ColumnWeight weight) {
  constexpr Index above_branches = -1;
  Mapping owner(problem.columns());
  std::fill(owner.owner.begin(), owner.owner.end(), above_branches);
  for (const auto& [root, node] : balanced_packing(problem, balance, weight).node_of_root) {
    owner[root] = node;
  }
  for (Index j = problem.columns() - 1; j >= 0; --j) {
    const Index parent = problem.parent()[j];
    if (owner[j] == above_branches && parent != no_parent) owner[j] = owner[parent];
  }
  Index wrapped = 0;
  for (Index& node : owner.owner) {
    if (node == above_branches) node = wrapped++ % problem.nodes();
  }
  return owner;
}

}  // namespace sparsecube
