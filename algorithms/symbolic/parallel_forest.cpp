#include "algorithms/symbolic/on_nodes.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {
namespace {

/// SeqElimForest, Figure 3.5, with path compression.
std::vector<Index> forest_of(sim::Node& node, const Lists& entries) {
  const auto memory = node.hold({.integers = 3 * Count{entries.count()} + entries.entries()});
  sim::Work work;
  std::vector<Index> parent = elimination_tree(entries, &work);
  node.charge(work);
  return parent;
}

/// Union, Figure 3.8: the edges of both forests, as the rows of a matrix.
Lists edges_of_both(sim::Node& node, std::vector<Index> parents, std::span<const Index> others) {
  const Index n = length(others);
  parents.insert(parents.end(), others.begin(), others.end());
  Lists rows = group_by(parents, n);
  for (Index& child : rows.indices) child %= n;
  node.charge(
      {.index_steps = 2 * Count{n} + 2 * rows.entries(), .word_copies = n, .loop_setups = 2});
  return rows;
}

}  // namespace

std::vector<Index> parallel_forest(sim::Node& node, const Lists& entries) {
  const sim::Combine merge = [&](sim::Payload& forest, const sim::Payload& other) {
    const auto memory = node.hold({.integers = 2 * Count{entries.count()}});
    forest.integers =
        forest_of(node, edges_of_both(node, std::move(forest.integers), other.integers));
  };
  sim::Payload forest = sim::reduce(node, 0, {.integers = forest_of(node, entries)}, merge);
  return sim::broadcast(node, 0, std::move(forest)).integers;
}

}  // namespace sparsecube
