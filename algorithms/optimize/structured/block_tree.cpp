#include "algorithms/optimize/structured/block_tree.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "algorithms/sparse/elimination.hpp"

namespace sparsecube {
namespace {

Index common_ancestor(const BlockTree& tree, Index a, Index b) {
  while (a != b) {
    Index& lower = a < b ? a : b;
    lower = tree.parent[lower];
  }
  return a;
}

Index block_of_column(const BlockTree& tree, std::span<const Index> rows) {
  Index block = length(tree.parent) - 1;
  bool joins_siblings = false;
  for (const Index row : rows) {
    const Index other = tree.block_of_row[row];
    const Index above = common_ancestor(tree, block, other);
    if (above == other) continue;
    if (above != block) joins_siblings = true;
    block = joins_siblings ? above : other;
  }
  return block;
}

struct Subtrees {
  std::vector<double> work;
  std::vector<double> leaves;
};

void deal_subtrees(std::span<const Index> children, const Subtrees& subtrees, sim::Group group,
                   std::vector<sim::Group>& groups) {
  std::vector<Index> heaviest_first(children.begin(), children.end());
  std::stable_sort(heaviest_first.begin(), heaviest_first.end(),
                   [&](Index a, Index b) { return subtrees.work[a] > subtrees.work[b]; });
  using Load = std::pair<double, int>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
  for (int k = 0; k < group.size; ++k) loads.emplace(0, group.first + k);
  for (const Index child : heaviest_first) {
    const auto [load, node] = loads.top();
    loads.pop();
    groups[child] = {node, 1};
    loads.emplace(load + subtrees.work[child], node);
  }
}

void split_group(std::span<const Index> children, const Subtrees& subtrees, sim::Group group,
                 std::vector<sim::Group>& groups) {
  std::priority_queue<std::pair<double, Index>> neediest;
  const auto add_node_to = [&](Index child) {
    const int size = ++groups[child].size;
    if (size < subtrees.leaves[child]) neediest.emplace(subtrees.work[child] / size, child);
  };
  for (const Index child : children) add_node_to(child);
  for (int spare = group.size - length(children); spare > 0 && !neediest.empty(); --spare) {
    const Index child = neediest.top().second;
    neediest.pop();
    add_node_to(child);
  }
  for (const Index child : children) {
    groups[child].first = group.first;
    group.first += groups[child].size;
  }
}

}  // namespace

std::vector<Index> blocks_of_columns(const Program& program, const BlockTree& tree) {
  std::vector<Index> blocks(program.columns());
  for (Index j = 0; j < program.columns(); ++j) {
    blocks[j] = block_of_column(tree, program.matrix.rows_of(j));
  }
  for (Index j = 0; j < program.quadratic.order(); ++j) {
    for (const Index i : program.quadratic.lower.rows_of(j)) {
      const Index above = common_ancestor(tree, blocks[i], blocks[j]);
      if (above != blocks[i]) blocks[j] = above;
    }
  }
  return blocks;
}

BlockTree two_levels(const BlockTree& tree) {
  const Index root = length(tree.parent) - 1;
  const auto count = static_cast<Index>(std::count(tree.parent.begin(), tree.parent.end(), root));
  std::vector<Index> merged(root + 1, count);
  for (Index block = root - 1, next = count; block >= 0; --block) {
    merged[block] = tree.parent[block] == root ? --next : merged[tree.parent[block]];
  }
  BlockTree flat{std::vector<Index>(count, count), tree.block_of_row};
  flat.parent.push_back(no_parent);
  for (Index& block : flat.block_of_row) block = merged[block];
  return flat;
}

std::vector<sim::Group> place_blocks(std::span<const Index> parent, std::vector<double> work,
                                     int nodes) {
  const Index count = length(parent);
  const Lists children = group_by(parent, count);
  std::vector<double> is_leaf(count);
  for (Index block = 0; block < count; ++block) {
    is_leaf[block] = children.size(block) == 0 ? 1 : 0;
    work[block] += 1;  // so that even empty blocks spread over the nodes
  }
  const Subtrees subtrees{subtree_sums(parent, std::move(work)), subtree_sums(parent, is_leaf)};

  std::vector<sim::Group> groups(count);
  groups.back() = {0, nodes};
  for (Index block = count - 1; block >= 0; --block) {
    const auto place = children.size(block) >= groups[block].size ? deal_subtrees : split_group;
    place(children[block], subtrees, groups[block], groups);
  }
  return groups;
}

}  // namespace sparsecube
