#include <algorithm>
#include <numeric>

#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/mapping/node_groups.hpp"

namespace sparsecube {
namespace {

struct AllottedSubtree {
  Index root = 0;
  NodeGroup nodes;
};

/// Each child's whole share of the nodes, and one more for those with the largest remainders.
std::vector<int> apportion(const WeightedForest& forest, std::span<const Index> children,
                           int nodes) {
  double total = 0;
  for (const Index child : children) total += forest.weight[child];
  std::vector<int> shares;
  std::vector<std::pair<double, Index>> shortfalls;
  for (const Index child : children) {
    const double exact = nodes * forest.weight[child] / total;
    shares.push_back(static_cast<int>(exact));
    shortfalls.emplace_back(shares.back() - exact, length(shortfalls));
  }
  std::sort(shortfalls.begin(), shortfalls.end());
  const int spare = nodes - std::accumulate(shares.begin(), shares.end(), 0);
  for (Index k = 0; k < std::min(spare, length(shares)); ++k) ++shares[shortfalls[k].second];
  return shares;
}

class ProportionalMapping {
 public:
  explicit ProportionalMapping(const MappingProblem& problem)
      : problem_(problem), forest_(problem), load_(problem.nodes()) {
    owner_.owner.assign(problem.columns(), with_parent);
  }

  Mapping map() {
    divide_among_children(forest_.top, {0, problem_.nodes()});
    while (!shared_.empty()) {
      auto [root, nodes] = shared_.back();
      shared_.pop_back();
      give(root, nodes.next_node(), static_cast<double>(problem_.work(root) + 1));
      divide_among_children(root, nodes);
    }
    pack_light_subtrees();
    inherit_owners(problem_, owner_);
    return std::move(owner_);
  }

 private:
  void give(Index root, int node, double work) {
    owner_[root] = node;
    load_[node] += work;
  }

  void divide_among_children(Index parent, NodeGroup nodes) {
    const std::span<const Index> children = forest_.children[parent];
    const std::vector<int> shares = apportion(forest_, children, nodes.size);
    int first = nodes.first;
    for (Index k = 0; k < length(children); ++k) {
      if (shares[k] == 0) {
        light_.push_back({children[k], nodes});
      } else if (shares[k] == 1) {
        give(children[k], first, forest_.weight[children[k]]);
      } else {
        shared_.push_back({children[k], {first, shares[k], nodes.turn}});
      }
      first += shares[k];
    }
  }

  /// Heaviest first, each goes to the least loaded of its parent's nodes.
  void pack_light_subtrees() {
    std::stable_sort(light_.begin(), light_.end(), [&](const auto& a, const auto& b) {
      return forest_.weight[a.root] > forest_.weight[b.root];
    });
    for (const auto& [root, nodes] : light_) {
      const auto first = load_.begin() + nodes.first;
      const auto least = std::min_element(first, first + nodes.size);
      give(root, static_cast<int>(least - load_.begin()), forest_.weight[root]);
    }
  }

  const MappingProblem& problem_;
  WeightedForest forest_;
  Mapping owner_;
  std::vector<double> load_;
  std::vector<AllottedSubtree> shared_;  ///< subtrees with several nodes, still to be divided
  std::vector<AllottedSubtree> light_;   ///< subtrees too light for a node of their own
};

}  // namespace

Mapping proportional(const MappingProblem& problem) { return ProportionalMapping(problem).map(); }

}  // namespace sparsecube
