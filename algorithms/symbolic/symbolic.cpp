#include "algorithms/symbolic/symbolic.hpp"

#include "algorithms/symbolic/on_nodes.hpp"

namespace sparsecube {
namespace {

std::vector<Index> forest_on_nodes(const SymbolicProblem& problem, const Options& /*options*/) {
  std::vector<sim::Payload> results = problem.computer.run([&](sim::Node& node) {
    node.enter_phase("forest");
    const OwnColumns own(node, problem);
    Lists entries{.indices = own.rows.indices};
    for (Index j = 0, c = 0; j < problem.graph.count(); ++j) {
      c += own.owner[j] == node.id();
      entries.pointers.push_back(own.rows.pointers[c]);
    }
    std::vector<Index> parent = parallel_forest(node, entries);
    // All have the same forest. The last node's has come the farthest.
    return node.id() == node.nodes() - 1 ? sim::Payload{std::move(parent)} : sim::Payload{};
  });
  return std::move(results.back().integers);
}

/// Each node has handed in the length and the rows of each of its columns.
Lists collect_pattern(const Mapping& mapping, std::span<const sim::Payload> results) {
  std::vector<std::span<const Index>> unread;
  std::size_t words = 0;
  for (const sim::Payload& result : results) {
    words += unread.emplace_back(result.integers).size();
  }
  Lists pattern;
  pattern.indices.reserve(words);
  for (const Index node : mapping.owner) {
    const std::span<const Index> rows = unread[node].subspan(1, unread[node][0]);
    pattern.indices.insert(pattern.indices.end(), rows.begin(), rows.end());
    pattern.end_list();
    unread[node] = unread[node].subspan(1 + rows.size());
  }
  return pattern;
}

auto pattern_on_nodes(decltype(column_symbolic)* find) {
  return [find](const SymbolicProblem& problem, const std::vector<Index>& parent, const Options&) {
    const sim::NodeProgram program = [&](sim::Node& node) {
      node.enter_phase("symbolic");
      sim::Payload result;
      for (const std::vector<Index>& rows : find(node, OwnColumns(node, problem), parent)) {
        result.integers.push_back(length(rows));
        result.integers.insert(result.integers.end(), rows.begin(), rows.end());
      }
      return result;
    };
    return collect_pattern(problem.mapping, problem.computer.run(program));
  };
}

}  // namespace

Registry<ForestAlgorithm>& forest_algorithms() {
  static Registry<ForestAlgorithm> table(
      "forest algorithm",
      {
          {.name = "host", .summary = "The elimination forest, found serially on the host"},
          {.name = "parallel",
           .summary = "Each node's own forest, merged in pairs (Gilbert and Zmijewski)",
           .find = forest_on_nodes},
      });
  return table;
}

Registry<SymbolicAlgorithm>& symbolic_algorithms() {
  static Registry<SymbolicAlgorithm> table(
      "symbolic factorization",
      {
          {.name = "host", .summary = "The factor's pattern, found serially on the host"},
          {.name = "column",
           .summary = "Each column's structure goes to its parent (George, Heath, Liu and Ng)",
           .find = pattern_on_nodes(column_symbolic)},
          {.name = "row",
           .summary = "Rows are read off the forest, then transposed (Gilbert and Zmijewski)",
           .find = pattern_on_nodes(row_symbolic)},
      });
  return table;
}

}  // namespace sparsecube
