#include <algorithm>
#include <cmath>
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

/// The same for unequal nodes. A child takes the next nodes for as long as that brings their speed
/// nearer to its share of what is left. The lightest, which come first, may get none.
std::vector<int> apportion_by_speed(const WeightedForest& forest, std::span<const Index> children,
                                    const NodeSpeeds& speeds, NodeGroup left) {
  double work = 0;
  for (const Index child : children) work += forest.weight[child];
  std::vector<int> shares;
  for (const Index child : children) {
    const double due = speeds.of(left) * forest.weight[child] / work;
    const double end = speeds.node_at(speeds.start_of(left.first) + due);
    const int most = child == children.back() ? left.size : left.size - 1;
    shares.push_back(std::clamp(static_cast<int>(std::lround(end)) - left.first, 0, most));
    left = {left.first + shares.back(), left.size - shares.back()};
    work -= forest.weight[child];
  }
  return shares;
}

class ProportionalMapping {
 public:
  explicit ProportionalMapping(const MappingProblem& problem)
      : problem_(problem),
        forest_(problem),
        speeds_(problem),
        load_(problem.nodes()),
        dealt_(problem.nodes()) {
    owner_.owner.assign(problem.columns(), with_parent);
  }

  Mapping map() {
    divide_among_children(forest_.top, {0, problem_.nodes()});
    while (!shared_.empty()) {
      auto [root, nodes] = shared_.back();
      shared_.pop_back();
      const auto work = static_cast<double>(problem_.work(root) + 1);
      give(root, speeds_.are_equal() ? nodes.next_node() : deal_by_speed(nodes, work), work);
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

  /// The node that would be the first to finish `work` on top of its load.
  int first_to_finish(const std::vector<double>& load, const NodeGroup& nodes, double work) const {
    const auto finish = [&](int node) { return (load[node] + work) / speeds_.of(node); };
    int best = nodes.first;
    for (int node = best + 1; node < nodes.first + nodes.size; ++node) {
      if (finish(node) < finish(best)) best = node;
    }
    return best;
  }

  /// Takes turns as a wrap does, with more of them for a faster node.
  int deal_by_speed(const NodeGroup& nodes, double work) {
    const int node = first_to_finish(dealt_, nodes, work);
    dealt_[node] += work;
    return node;
  }

  void divide_among_children(Index parent, NodeGroup nodes) {
    std::vector<Index> children(forest_.children[parent].begin(), forest_.children[parent].end());
    std::vector<int> shares;
    if (speeds_.are_equal()) {
      shares = apportion(forest_, children, nodes.size);
    } else {
      std::ranges::stable_sort(children, {}, [&](Index child) { return forest_.weight[child]; });
      shares = apportion_by_speed(forest_, children, speeds_, nodes);
      // Each chain of shared columns is dealt out afresh.
      if (std::ranges::count(shares, nodes.size) == 0) {
        std::fill_n(dealt_.begin() + nodes.first, nodes.size, 0);
      }
    }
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

  /// Heaviest first, each goes to that of its parent's nodes which would finish it first.
  void pack_light_subtrees() {
    std::stable_sort(light_.begin(), light_.end(), [&](const auto& a, const auto& b) {
      return forest_.weight[a.root] > forest_.weight[b.root];
    });
    for (const auto& [root, nodes] : light_) {
      give(root, first_to_finish(load_, nodes, forest_.weight[root]), forest_.weight[root]);
    }
  }

  const MappingProblem& problem_;
  WeightedForest forest_;
  NodeSpeeds speeds_;
  Mapping owner_;
  std::vector<double> load_;
  std::vector<double> dealt_;            ///< the work of the shared columns since the last fork
  std::vector<AllottedSubtree> shared_;  ///< subtrees with several nodes, still to be divided
  std::vector<AllottedSubtree> light_;   ///< subtrees too light for a node of their own
};

}  // namespace

Mapping proportional(const MappingProblem& problem) { return ProportionalMapping(problem).map(); }

}  // namespace sparsecube
