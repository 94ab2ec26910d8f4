#include "algorithms/ordering/level_dissection.hpp"

#include <algorithm>

namespace sparsecube {
namespace {

class LevelDissection {
 public:
  LevelDissection(const Graph& graph, sim::Work& work)
      : graph_(graph), work_(work), numbered_(graph.count()), marked_(graph.count()) {}

  Permutation order() {
    Permutation last_first;
    for (Index v = 0; v < graph_.count(); ++v) {
      while (!numbered_[v]) {
        for (const Index s : separator(long_structure(v))) {
          numbered_[s] = 1;
          last_first.push_back(s);
        }
      }
    }
    work_ += {.index_steps = 3 * Count{graph_.count()}, .word_copies = 3 * Count{graph_.count()}};
    return {last_first.rbegin(), last_first.rend()};
  }

 private:
  std::span<const Index> scan(Index v) {
    work_ += {.index_steps = 2 * Count{graph_.size(v)}, .loop_setups = 1};
    return graph_[v];
  }

  void mark(std::span<const Index> vertices, char value) {
    for (const Index v : vertices) marked_[v] = value;
    work_ += {.index_steps = length(vertices), .loop_setups = 1};
  }

  /// The unnumbered vertices by their distance from the root, in the order of discovery.
  Lists level_structure(Index root) {
    Lists levels;
    levels.indices.push_back(root);
    marked_[root] = 1;
    while (length(levels.indices) > levels.entries()) {
      const Count first = levels.entries();
      levels.end_list();
      for (Count k = first; k < levels.entries(); ++k) {
        for (const Index w : scan(levels.indices[k])) {
          if (numbered_[w] || marked_[w]) continue;
          marked_[w] = 1;
          levels.indices.push_back(w);
        }
      }
    }
    work_ += {.index_steps = 2 * levels.entries(), .loop_setups = levels.count()};
    mark(levels.indices, 0);
    return levels;
  }

  Index first_of_least_degree(std::span<const Index> vertices) {
    Index best = vertices[0];
    Count least = graph_.count();
    for (const Index v : vertices) {
      const Count degree = std::ranges::count_if(scan(v), [&](Index w) { return !numbered_[w]; });
      if (degree < least) {
        least = degree;
        best = v;
      }
    }
    return best;
  }

  /// The level structure of a pseudo-peripheral vertex in the component of `start`.
  Lists long_structure(Index start) {
    Lists levels = level_structure(start);
    while (levels.count() > 1 && levels.count() < levels.entries()) {
      const Index depth = levels.count();
      levels = level_structure(first_of_least_degree(levels[depth - 1]));
      if (levels.count() <= depth) break;
    }
    return levels;
  }

  /// Those of the middle level that have a neighbour in the next, or all if the levels are too few.
  std::vector<Index> separator(const Lists& levels) {
    if (levels.count() < 3) return levels.indices;
    const Index middle = levels.count() / 2;
    std::vector<Index> found;
    mark(levels[middle + 1], 1);
    for (const Index v : levels[middle]) {
      if (std::ranges::any_of(scan(v), [&](Index w) { return marked_[w]; })) found.push_back(v);
    }
    mark(levels[middle + 1], 0);
    return found;
  }

  const Graph& graph_;
  sim::Work& work_;
  std::vector<char> numbered_, marked_;
};

}  // namespace

Permutation level_nested_dissection(const Graph& graph, sim::Work& work) {
  return LevelDissection(graph, work).order();
}

}  // namespace sparsecube
