#include "algorithms/sparse/elimination.hpp"

#include <algorithm>
#include <utility>

namespace sparsecube {
namespace {

/// The root of an element's set, in a forest where a root links to itself. Halves the path.
Index find_root(std::vector<Index>& link, Index element) {
  while (link[element] != element) element = link[element] = link[link[element]];
  return element;
}

std::vector<Index> subtree_sizes(std::span<const Index> parent) {
  std::vector<Index> size(parent.size(), 1);
  for (Index j = 0; j < length(parent); ++j) {
    if (parent[j] != no_parent) size[parent[j]] += size[j];
  }
  return size;
}

}  // namespace

std::vector<Index> elimination_tree(const Graph& graph, sim::Work* work) {
  std::vector<Index> parent(graph.count(), no_parent);
  std::vector<Index> ancestor(graph.count(), no_parent);
  Count climbs = 0;
  for (Index j = 0; j < graph.count(); ++j) {
    for (Index i : graph[j]) {
      for (; i != no_parent && i < j; ++climbs) {
        const Index next = std::exchange(ancestor[i], j);
        if (next == no_parent) parent[i] = j;
        i = next;
      }
    }
  }
  if (work) *work += {.index_steps = graph.entries() + 3 * climbs, .loop_setups = graph.count()};
  return parent;
}

Permutation postorder(std::span<const Index> parent) {
  const std::vector<Index> size = subtree_sizes(parent);
  Permutation order(parent.size());
  // From the top down, each subtree takes the last free places under its parent.
  std::vector<Index> free_end(parent.size());
  Index roots_end = length(parent);
  for (Index j = length(parent) - 1; j >= 0; --j) {
    Index& end = parent[j] == no_parent ? roots_end : free_end[parent[j]];
    free_end[j] = end - 1;
    order[end - 1] = j;
    end -= size[j];
  }
  return order;
}

std::vector<Index> column_counts(const Graph& graph, std::span<const Index> parent) {
  // Row i of the factor is the union of the paths from its entries up to i. Marking +1 at each
  // entry, -1 where it joins the path of the entry before it in postorder, and -1 at i itself makes
  // the sum over a column's subtree count the rows whose paths pass through that column.
  std::vector<Index> count(graph.count());
  std::vector<Index> previous(graph.count(), no_parent);
  std::vector<Index> finished_into = identity_permutation(graph.count());
  for (const Index j : postorder(parent)) {
    for (const Index i : graph[j]) {
      if (i < j) continue;
      ++count[j];
      --count[previous[i] == no_parent ? i : find_root(finished_into, previous[i])];
      previous[i] = j;
    }
    if (parent[j] != no_parent) finished_into[j] = parent[j];
  }
  for (Index j = 0; j < graph.count(); ++j) {
    if (parent[j] != no_parent) count[parent[j]] += count[j];
  }
  return count;
}

Lists factor_pattern(const Graph& graph, std::span<const Index> parent, sim::Work* work) {
  Lists pattern;
  for (const Index count : column_counts(graph, parent)) {
    pattern.pointers.push_back(pattern.entries() + count);
  }
  pattern.indices.resize(pattern.entries());
  const Lists children = group_by(parent, graph.count());
  std::vector<Index> seen_in(graph.count(), no_parent);
  Count visited = 0;
  for (Index j = 0; j < graph.count(); ++j) {
    const auto first = pattern.indices.begin() + pattern.pointers[j];
    auto last = first;
    const auto merge = [&](std::span<const Index> rows) {
      if (last - first == pattern.size(j)) return;
      const auto middle = last;
      for (const Index i : rows) {
        if (i > j && std::exchange(seen_in[i], j) != j) *last++ = i;
      }
      std::inplace_merge(first, middle, last);
      visited += length(rows);
    };
    for (const Index child : children[j]) merge(pattern[child]);
    merge(graph[j]);
  }
  if (work) *work += {.index_steps = 2 * visited, .loop_setups = 2 * Count{graph.count()}};
  return pattern;
}

Count factor_operations(const Lists& pattern) {
  Count total = 0;
  for (Index j = 0; j < pattern.count(); ++j) total += column_operations(pattern.size(j));
  return total;
}

std::vector<double> subtree_sums(std::span<const Index> parent, std::vector<double> weights) {
  for (Index j = 0; j < length(parent); ++j) {
    if (parent[j] != no_parent) weights[parent[j]] += weights[j];
  }
  return weights;
}

}  // namespace sparsecube
