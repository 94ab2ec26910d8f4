#include "algorithms/symbolic/on_nodes.hpp"
#include "tests/algorithms/kernighan_lin/graphs.hpp"

namespace sparsecube::test {
namespace {

Mapping any_mapping(Index columns, int nodes) {
  Random random(any_in(0, 1 << 20));
  const int used = any_in(1, nodes);
  Mapping mapping(columns);
  for (Index& owner : mapping.owner) owner = nodes - 1 - random.below(used);
  return mapping;
}

/// The lengths of the columns, and then their rows.
std::vector<double> flattened(const Lists& pattern) {
  std::vector<double> words(pattern.pointers.begin(), pattern.pointers.end());
  words.insert(words.end(), pattern.indices.begin(), pattern.indices.end());
  return words;
}

RC_GTEST_PROP(ParallelForest, EqualsTheSerialOneWhereverEachEntryIs, ()) {
  const Graph graph = graph_of(any_matrix());
  const int nodes = any_in(1, 16);
  Random random(any_in(0, 1 << 20));
  std::vector<Lists> entries(nodes);
  for (Index j = 0; j < graph.count(); ++j) {
    for (const Index i : graph[j]) {
      if (i < j) entries[random.below(nodes)].indices.push_back(i);
    }
    for (Lists& share : entries) share.end_list();
  }
  const std::vector<double> found = on_ipsc1(nodes, [&](sim::Multicomputer& computer) {
    std::vector<double> all;
    for (const sim::Payload& forest : computer.run([&](sim::Node& node) {
           return sim::Payload{parallel_forest(node, entries[node.id()])};
         })) {
      all.insert(all.end(), forest.integers.begin(), forest.integers.end());
    }
    all.push_back(phase(computer, "program").messages);
    return all;
  });

  const std::vector<Index> parent = elimination_tree(graph);
  std::vector<double> expected;
  for (int node = 0; node < nodes; ++node)
    expected.insert(expected.end(), parent.begin(), parent.end());
  expected.push_back(2 * nodes - 2);
  RC_ASSERT(found == expected);
}

RC_GTEST_PROP(SymbolicFactorization, EqualsTheSerialOneWhereverEachColumnIs, ()) {
  const Graph graph = graph_of(any_matrix());
  const int nodes = any_in(1, 16);
  const Mapping mapping = any_mapping(graph.count(), nodes);
  const std::vector<Index> parent = elimination_tree(graph);
  Count remote_edges = 0;
  for (Index j = 0; j < graph.count(); ++j) {
    remote_edges += parent[j] != no_parent && mapping[j] != mapping[parent[j]];
  }

  for (const std::string name : {"column", "row"}) {
    const std::vector<double> found = on_ipsc1(nodes, [&](sim::Multicomputer& computer) {
      std::vector<double> words =
          flattened(symbolic_algorithms().at(name).find({graph, mapping, computer}, parent, {}));
      words.push_back(phase(computer, "symbolic").messages);
      return words;
    });
    std::vector<double> expected = flattened(factor_pattern(graph, parent));
    expected.push_back(name == "row" ? nodes * (nodes - 1) : remote_edges);
    RC_ASSERT(found == expected);
  }
}

}  // namespace
}  // namespace sparsecube::test
