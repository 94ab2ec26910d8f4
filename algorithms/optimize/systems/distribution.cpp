#include "algorithms/optimize/systems/distribution.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

namespace sparsecube {

Ownership::Ownership(std::vector<Index> owners, int nodes)
    : owner(std::move(owners)), of_node(group_by(owner, nodes)), local(owner.size()) {
  for (int node = 0; node < nodes; ++node) {
    Index place = 0;
    for (const Index k : of_node[node]) local[k] = place++;
  }
}

Ownership pack_bins(const Lists& lists, int nodes) {
  Permutation longest_first = identity_permutation(lists.count());
  std::stable_sort(longest_first.begin(), longest_first.end(),
                   [&](Index a, Index b) { return lists.size(a) > lists.size(b); });

  using Bin = std::pair<Count, int>;  // its weight, and the node
  std::priority_queue<Bin, std::vector<Bin>, std::greater<>> with_room;
  for (int node = 0; node < nodes; ++node) with_room.emplace(0, node);
  std::vector<Index> room(nodes, lists.count() / nodes + 1);

  std::vector<Index> owner(lists.count());
  for (const Index k : longest_first) {
    const auto [weight, node] = with_room.top();
    with_room.pop();
    owner[k] = node;
    if (--room[node] > 0) with_room.emplace(weight + lists.size(k), node);
  }
  return {std::move(owner), nodes};
}

Distribution pack_rows_and_columns(const SparseMatrix& a, int nodes) {
  return {pack_bins(transpose(a.pattern, a.rows), nodes), pack_bins(a.pattern, nodes)};
}

}  // namespace sparsecube
