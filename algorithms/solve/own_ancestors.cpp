#include "algorithms/solve/own_ancestors.hpp"

#include <utility>

#include "algorithms/sparse/elimination.hpp"

namespace sparsecube {

std::vector<Index> next_own_ancestors(const Layout& layout) {
  const Permutation order = postorder(layout.parent);
  std::vector<Index> next(layout.columns());
  std::vector<Index> nearest(layout.nodes, layout.columns());
  std::vector<Index> path;
  for (auto j = order.rbegin(); j != order.rend(); ++j) {
    for (; !path.empty() && path.back() != layout.parent[*j]; path.pop_back()) {
      nearest[layout.owner(path.back())] = next[path.back()];
    }
    next[*j] = std::exchange(nearest[layout.owner(*j)], *j);
    path.push_back(*j);
  }
  return next;
}

}  // namespace sparsecube
