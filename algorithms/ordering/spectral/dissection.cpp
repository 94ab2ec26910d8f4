#include <algorithm>

#include "algorithms/ordering/serial.hpp"
#include "algorithms/ordering/spectral/cover.hpp"
#include "algorithms/ordering/spectral/fiedler.hpp"

namespace sparsecube {
namespace {

/// A part with no more vertices than this is left to minimum degree.
constexpr Index largest_undissected = 32;

/// A connected piece of the graph, with its own numbering.
struct Subgraph {
  Graph graph;
  std::vector<Index> vertices;  ///< their numbers in the whole graph
};

/// Appends the connected pieces that are left of `whole` without the `removed` vertices.
void add_pieces(const Subgraph& whole, const std::vector<bool>& removed,
                std::vector<Subgraph>& pieces) {
  const Graph& graph = whole.graph;
  std::vector<bool> seen = removed;
  std::vector<Index> place(graph.count());
  for (Index start = 0; start < graph.count(); ++start) {
    if (seen[start]) continue;
    seen[start] = true;
    std::vector<Index> members{start};
    for (Index k = 0; k < length(members); ++k) {
      for (const Index w : graph[members[k]]) {
        if (!seen[w]) members.push_back(w);
        seen[w] = true;
      }
    }
    std::sort(members.begin(), members.end());
    for (Index k = 0; k < length(members); ++k) place[members[k]] = k;
    Subgraph& piece = pieces.emplace_back();
    for (const Index v : members) {
      piece.vertices.push_back(whole.vertices[v]);
      for (const Index w : graph[v]) {
        if (!removed[w]) piece.graph.indices.push_back(place[w]);
      }
      piece.graph.end_list();
    }
  }
}

/// Cuts the graph at the median of its Fiedler vector, and covers the edges that are cut.
std::vector<bool> spectral_separator(const Graph& graph) {
  const std::vector<double> height = fiedler_vector(graph);
  Permutation ascending = identity_permutation(graph.count());
  std::stable_sort(ascending.begin(), ascending.end(),
                   [&](Index v, Index w) { return height[v] < height[w]; });
  std::vector<bool> left(graph.count());
  for (Index k = 0; k < graph.count() / 2; ++k) left[ascending[k]] = true;
  return least_cover_of_cut(graph, left);
}

}  // namespace

Permutation spectral_nested_dissection(const Graph& graph) {
  Permutation last_first;
  std::vector<Subgraph> pieces;
  add_pieces({graph, identity_permutation(graph.count())}, std::vector<bool>(graph.count()),
             pieces);
  while (!pieces.empty()) {
    const Subgraph piece = std::move(pieces.back());
    pieces.pop_back();
    if (piece.graph.count() <= largest_undissected) {
      const Permutation order = multiple_minimum_degree(piece.graph);
      for (auto v = order.rbegin(); v != order.rend(); ++v)
        last_first.push_back(piece.vertices[*v]);
      continue;
    }
    const std::vector<bool> separator = spectral_separator(piece.graph);
    for (Index v = piece.graph.count() - 1; v >= 0; --v) {
      if (separator[v]) last_first.push_back(piece.vertices[v]);
    }
    add_pieces(piece, separator, pieces);
  }
  return {last_first.rbegin(), last_first.rend()};
}

}  // namespace sparsecube
