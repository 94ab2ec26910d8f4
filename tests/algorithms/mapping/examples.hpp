#pragma once

#include <vector>

#include "algorithms/mapping/mapping.hpp"
#include "algorithms/ordering/serial.hpp"
#include "algorithms/random.hpp"

namespace sparsecube::test {

using Edges = std::vector<std::pair<Index, Index>>;

/// A diagonally dominant matrix with that graph.
inline SymmetricMatrix matrix_with(Index order, const Edges& edges) {
  std::vector<Entry> entries;
  entries.reserve(order + 3 * edges.size());
  for (Index j = 0; j < order; ++j) entries.push_back({j, j, 1});
  for (const auto& [a, b] : edges) {
    if (a == b) continue;
    const double weight = 1 + (a + 2 * b) % 7;
    entries.insert(entries.end(),
                   {{std::max(a, b), std::min(a, b), -weight}, {a, a, weight}, {b, b, weight}});
  }
  return {assemble(order, order, entries)};
}

/// Anything from isolated vertices to a nearly dense graph.
inline SymmetricMatrix random_matrix(Random& random) {
  const Index order = 1 + random.below(40);
  Edges edges(random.below(1 + order * (1 + random.below(4))));
  for (auto& edge : edges) edge = {random.below(order), random.below(order)};
  return matrix_with(order, edges);
}

/// A five-point grid in minimum degree order.
inline SymmetricMatrix ordered_grid(Index side) {
  Edges edges;
  for (Index v = 0; v < side * side; ++v) {
    if (v % side > 0) edges.emplace_back(v, v - 1);
    if (v >= side) edges.emplace_back(v, v - side);
  }
  const SymmetricMatrix a = matrix_with(side * side, edges);
  return permute(a, multiple_minimum_degree(graph_of(a)));
}

/// The tree and pattern of a matrix that is in elimination order.
struct Structure {
  explicit Structure(const SymmetricMatrix& a)
      : parent(elimination_tree(graph_of(a))), pattern(factor_pattern(graph_of(a), parent)) {}

  MappingProblem on(int nodes, const sim::Machine& machine) const {
    return {parent, pattern, nodes, machine};
  }

  std::vector<Index> parent;
  Lists pattern;
};

}  // namespace sparsecube::test
