#include "algorithms/ordering/spectral/cover.hpp"

#include <utility>

namespace sparsecube {
namespace {

/// A largest matching among a cut's edges.
class CutMatching {
 public:
  CutMatching(const Graph& graph, const std::vector<bool>& left)
      : graph_(graph), left_(left), mate_(graph.count(), none) {
    for (bool grown = true; grown;) {
      grown = false;
      reached_from_.assign(graph.count(), none);
      for (Index v = 0; v < graph.count(); ++v) {
        if (left[v] && mate_[v] == none) grown |= augment_from(v);
      }
    }
  }

  /// König's theorem: of each matched edge, the right end if the last searches reached it, and
  /// else the left.
  std::vector<bool> cover() const {
    std::vector<bool> covers(graph_.count());
    for (Index w = 0; w < graph_.count(); ++w) {
      if (!left_[w] && mate_[w] != none) covers[reached_from_[w] != none ? w : mate_[w]] = true;
    }
    return covers;
  }

 private:
  static constexpr Index none = -1;

  /// Looks for a path of unmatched and matched edges in turn that ends unmatched, and swaps them.
  /// It keeps off the vertices that this round's earlier searches reached.
  bool augment_from(Index start) {
    std::vector<Index> queue{start};
    for (Index k = 0; k < length(queue); ++k) {
      for (Index w : graph_[queue[k]]) {
        if (left_[w] || reached_from_[w] != none) continue;
        reached_from_[w] = queue[k];
        if (mate_[w] != none) {
          queue.push_back(mate_[w]);
          continue;
        }
        while (w != none) {
          const Index v = mate_[w] = reached_from_[w];
          w = std::exchange(mate_[v], w);
        }
        return true;
      }
    }
    return false;
  }

  const Graph& graph_;
  const std::vector<bool>& left_;
  std::vector<Index> mate_;
  std::vector<Index> reached_from_;  ///< of each vertex on the right
};

}  // namespace

std::vector<bool> least_cover_of_cut(const Graph& graph, const std::vector<bool>& left) {
  return CutMatching(graph, left).cover();
}

}  // namespace sparsecube
