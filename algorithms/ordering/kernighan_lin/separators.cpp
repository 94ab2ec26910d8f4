#include "algorithms/ordering/kernighan_lin/separators.hpp"

#include <algorithm>
#include <array>

#include "algorithms/ordering/level_dissection.hpp"
#include "sim/collectives.hpp"

namespace sparsecube::kl {
namespace {

/// The level of the cut that parts a node from another, or the number of its cuts if they are one.
int level_between(std::span<const NodeRange> cuts, int node, int other) {
  int level = 0;
  while (level < length(cuts) && cuts[level].side_of(node) == cuts[level].side_of(other)) ++level;
  return level;
}

/// For each cut around this node, its vertices that have an edge in that cut.
std::vector<std::vector<Index>> find_borders(sim::Node& node, const LocalGraph& graph,
                                             std::span<const NodeRange> cuts) {
  std::vector<std::vector<Index>> borders(cuts.size());
  for (const auto& [v, neighbours] : graph.lists()) {
    node.charge({.index_steps = 3 * Count{length(neighbours)}, .loop_setups = 1});
    for (const Index w : neighbours) {
      if (graph.node_of(w) == node.id()) continue;
      std::vector<Index>& border = borders[level_between(cuts, node.id(), graph.node_of(w))];
      if (border.empty() || border.back() != v) border.push_back(v);
    }
  }
  return borders;
}

/// Empties the borders that are on the larger side of their cut.
void keep_smaller_borders(sim::Node& node, std::span<const NodeRange> cuts,
                          std::vector<std::vector<Index>>& borders) {
  // No two cuts have upper halves that begin at the same node.
  const auto place = [](NodeRange cut, int side) { return 2 * cut.half(1).first + side; };
  std::vector<double> sizes(2 * static_cast<std::size_t>(node.nodes()));
  for (int level = 0; level < length(cuts); ++level) {
    sizes[place(cuts[level], cuts[level].side_of(node.id()))] = length(borders[level]);
  }
  sizes = sim::all_reduce(node, std::move(sizes), sim::Reduction::sum);
  for (int level = 0; level < length(cuts); ++level) {
    const NodeRange cut = cuts[level];
    const int smaller = sizes[place(cut, 1)] < sizes[place(cut, 0)] ? 1 : 0;
    if (cut.side_of(node.id()) != smaller) borders[level].clear();
  }
}

/// Orders some of this node's vertices, given ascending, by dissecting the subgraph they induce.
std::vector<Index> order_locally(sim::Node& node, const LocalGraph& graph,
                                 std::span<const Index> vertices) {
  Graph induced;
  sim::Work work;
  for (const Index v : vertices) {
    for (const Index w : graph.lists().at(v)) {
      const auto found = std::ranges::lower_bound(vertices, w);
      if (found != vertices.end() && *found == w)
        induced.indices.push_back(found - vertices.begin());
    }
    induced.end_list();
    work += {.index_steps = 3 * Count{length(graph.lists().at(v))}, .loop_setups = 1};
  }
  const auto memory = node.hold({.integers = induced.entries() + 4 * Count{induced.count()}});
  Permutation order = level_nested_dissection(induced, work);
  for (Index& v : order) v = vertices[v];
  node.charge(work);
  return order;
}

/// This node's vertices in each separator around it and then in none, each list after its length. A
/// vertex on several borders belongs to the outermost separator.
sim::Payload classify(sim::Node& node, const LocalGraph& graph, Width width) {
  const std::vector<NodeRange> cuts = cuts_around(node.id(), node.nodes());
  std::vector<std::vector<Index>> borders = find_borders(node, graph, cuts);
  if (width == Width::narrow) keep_smaller_borders(node, cuts, borders);

  sim::Payload classes;
  const auto add = [&](const std::vector<Index>& vertices) {
    classes.integers.push_back(length(vertices));
    classes.integers.insert(classes.integers.end(), vertices.begin(), vertices.end());
    node.charge({.word_copies = length(vertices), .loop_setups = 1});
  };
  std::vector<Index> free;
  for (const auto& [v, neighbours] : graph.lists()) free.push_back(v);
  for (const std::vector<Index>& border : borders) {
    std::vector<Index> taken;
    std::ranges::set_intersection(free, border, std::back_inserter(taken));
    node.charge({.index_steps = 2 * Count{length(free)}, .loop_setups = 1});
    std::erase_if(free, [&](Index v) { return std::ranges::binary_search(taken, v); });
    add(taken);
  }
  add(order_locally(node, graph, free));
  return classes;
}

/// Takes a separator's vertices from its two sides in turn, so that both halves work on it to the
/// end.
void interleave_sides(sim::Node& node, const LocalGraph& graph, Part& separator) {
  std::array<std::vector<Index>, 2> sides;
  for (const Index v : std::exchange(separator.vertices, {})) {
    sides[separator.nodes.side_of(graph.node_of(v))].push_back(v);
  }
  for (std::size_t i = 0; i < std::max(sides[0].size(), sides[1].size()); ++i) {
    for (const std::vector<Index>& side : sides) {
      if (i < side.size()) separator.vertices.push_back(side[i]);
    }
  }
  node.charge({.word_copies = length(separator.vertices), .loop_setups = 1});
}

}  // namespace

std::vector<Part> dissect(sim::Node& node, LocalGraph& graph, Width width) {
  const sim::Payload all = sim::all_gather(node, classify(node, graph, width));
  const auto memory = node.hold({.integers = length(all.integers)});
  std::span<const Index> unread = all.integers;
  const auto read_into = [&](Part& part, int holder) {
    const std::span<const Index> vertices = unread.subspan(1, unread[0]);
    unread = unread.subspan(1 + vertices.size());
    part.vertices.insert(part.vertices.end(), vertices.begin(), vertices.end());
    for (const Index v : vertices) graph.locate(v, holder);
    node.charge(
        {.index_steps = length(vertices), .word_copies = length(vertices), .loop_setups = 1});
  };

  std::vector<Part> parts;
  std::map<std::pair<int, int>, Part> separators;  // the innermost first
  for (int holder = 0; holder < node.nodes(); ++holder) {
    int level = 0;
    for (const NodeRange cut : cuts_around(holder, node.nodes())) {
      read_into(separators.try_emplace({-level, cut.first}, Part{cut, level}).first->second,
                holder);
      ++level;
    }
    read_into(parts.emplace_back(Part{{holder, 1}, level}), holder);
  }
  for (auto& [key, separator] : separators) {
    if (width == Width::wide) interleave_sides(node, graph, separator);
    parts.push_back(std::move(separator));
  }
  return parts;
}

}  // namespace sparsecube::kl
