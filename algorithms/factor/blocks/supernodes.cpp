#include "algorithms/factor/blocks/supernodes.hpp"

#include <algorithm>

namespace sparsecube {
namespace {

/// For each column, whether its subtree lies on more than one node.
std::vector<bool> spread_subtrees(const Layout& layout) {
  std::vector<bool> spread(layout.columns());
  for (Index j = 0; j < layout.columns(); ++j) {
    const Index up = layout.parent[j];
    if (up != no_parent && (spread[j] || layout.owner(j) != layout.owner(up))) spread[up] = true;
  }
  return spread;
}

std::vector<double> subtree_operations(const Layout& layout) {
  std::vector<double> operations(layout.columns());
  for (Index j = 0; j < layout.columns(); ++j) {
    operations[j] = static_cast<double>(column_operations(layout.pattern.size(j)) + 1);
  }
  return subtree_sums(layout.parent, std::move(operations));
}

/// Whether `width` columns with `below` rows beneath them should have `height` such rows instead.
bool worth_padding(double width, double below, double height, double relax) {
  const double on_zeros = width * (height - below) * (height + below + width + 2) / 2;
  return on_zeros <= relax * (below + 1) * (below + 2) / 2;
}

/// For each column, whether it is in one supernode with its parent.
std::vector<bool> amalgamate(const Layout& layout, double relax, const std::vector<bool>& spread) {
  // Where the tree forks among nodes, the branches run side by side, and a branch that joined its
  // parent would have to wait for the others. Only one that has nearly all the work may.
  constexpr double nearly_all = 0.9;
  const std::vector<double> work = subtree_operations(layout);
  const Lists children = group_by(layout.parent, layout.columns());
  std::vector<bool> joins(layout.columns());
  std::vector<Index> width(layout.columns(), 1);
  std::vector<Index> tallest_first;
  for (Index j = 0; j < layout.columns(); ++j) {
    tallest_first.assign(children[j].begin(), children[j].end());
    std::sort(tallest_first.begin(), tallest_first.end(), [&](Index a, Index b) {
      return std::pair{layout.pattern.size(a), a} > std::pair{layout.pattern.size(b), b};
    });
    double beneath = 0;
    for (const Index child : tallest_first) beneath += work[child];
    for (const Index child : tallest_first) {
      if (spread[j] && work[child] < nearly_all * beneath) continue;
      joins[child] = worth_padding(width[child], layout.pattern.size(child),
                                   width[j] + layout.pattern.size(j), relax);
      if (joins[child]) width[j] += width[child];
    }
  }
  return joins;
}

/// Sets `order` and `all`, but for the groups.
void number_supernodes(const Layout& layout, const std::vector<bool>& joins, Supernodes& found) {
  const auto count = static_cast<Index>(std::count(joins.begin(), joins.end(), false));
  std::vector<Index> member_of(layout.columns());
  std::vector<Index> parent(count);
  Index next = count;
  for (Index j = layout.columns() - 1; j >= 0; --j) {
    const Index above = layout.parent[j] == no_parent ? no_parent : member_of[layout.parent[j]];
    member_of[j] = joins[j] ? above : --next;
    if (!joins[j]) parent[next] = above;
  }
  const Lists members = group_by(member_of, count);
  const Permutation walk = postorder(parent);
  const Permutation place = inverse(walk);
  for (const Index s : walk) {
    found.all.push_back({length(found.order), members.size(s),
                         parent[s] == no_parent ? no_parent : place[parent[s]]});
    found.order.insert(found.order.end(), members[s].begin(), members[s].end());
  }
}

/// A column's rows are its ancestors, so they ascend in the new order as in the old.
void list_rows(const Layout& layout, Supernodes& found) {
  const Permutation position = inverse(found.order);
  for (const Supernode& supernode : found.all) {
    const Index end = supernode.first + supernode.width;
    for (Index k = supernode.first; k < end; ++k) found.rows.indices.push_back(k);
    for (const Index row : layout.pattern[found.order[end - 1]]) {
      found.rows.indices.push_back(position[row]);
    }
    found.rows.end_list();
  }
}

/// The first groups are the single nodes. A supernode shares the group of a child if it can.
void find_groups(const Layout& layout, Supernodes& found) {
  Lists& groups = found.groups;
  for (int node = 0; node < layout.nodes; ++node) {
    groups.indices.push_back(node);
    groups.end_list();
  }
  std::vector<Index> parents;
  for (const Supernode& supernode : found.all) parents.push_back(supernode.parent);
  const Lists children = group_by(parents, found.count());
  std::vector<Index> seen_by(layout.nodes, -1);
  std::vector<Index> members;
  for (Index s = 0; s < found.count(); ++s) {
    Supernode& supernode = found.all[s];
    members.clear();
    const auto see = [&](Index node) {
      if (std::exchange(seen_by[node], s) != s) members.push_back(node);
    };
    for (Index k = 0; k < supernode.width; ++k) see(layout.owner(found.order[supernode.first + k]));
    supernode.group = members.front();
    for (const Index child : children[s]) {
      for (const Index node : found.group(child)) see(node);
      if (found.group(child).size() > found.group(s).size())
        supernode.group = found.all[child].group;
    }
    if (members.size() == found.group(s).size()) continue;
    std::sort(members.begin(), members.end());
    supernode.group = groups.count();
    groups.indices.insert(groups.indices.end(), members.begin(), members.end());
    groups.end_list();
  }
}

}  // namespace

Supernodes find_supernodes(const Layout& layout, double relax) {
  Supernodes found;
  number_supernodes(layout, amalgamate(layout, relax, spread_subtrees(layout)), found);
  list_rows(layout, found);
  find_groups(layout, found);
  return found;
}

Supernodes find_supernodes(const Layout& layout, double relax, double light_operations) {
  std::vector<bool> spread;
  for (const double work : subtree_operations(layout)) spread.push_back(work > light_operations);
  Supernodes found;
  number_supernodes(layout, amalgamate(layout, relax, spread), found);
  list_rows(layout, found);
  return found;
}

}  // namespace sparsecube
