#include <algorithm>

#include "algorithms/direct/analysis.hpp"
#include "algorithms/ordering/kernighan_lin/parallel.hpp"
#include "algorithms/ordering/kernighan_lin/serial.hpp"
#include "algorithms/ordering/level_dissection.hpp"
#include "tests/algorithms/kernighan_lin/graphs.hpp"

namespace sparsecube::test {
namespace {

using testing::ElementsAre;

kl::Rules any_rules() { return {any_in(0, 20), any_in(1, 20), any_in(0, 1) == 1, any_in(0, 2)}; }

/// The node on which each adjacency list ends, or -1 if it did not arrive whole.
std::vector<Index> partition_on_nodes(const Graph& graph, int nodes, const kl::Rules& rules) {
  const std::vector<double> found = on_ipsc1(nodes, [&](sim::Multicomputer& computer) {
    const auto held = computer.run([&](sim::Node& node) {
      LocalGraph local(node, graph, kl::starting_nodes(graph, nodes, rules));
      kl::partition_in_parallel(node, local, rules);
      sim::Payload vertices;
      for (const auto& [v, list] : local.lists()) {
        if (std::ranges::equal(list, graph[v])) vertices.integers.push_back(v);
      }
      return vertices;
    });
    std::vector<double> node_of(graph.count(), -1);
    for (int node = 0; node < nodes; ++node) {
      for (const Index v : held[node].integers) node_of[v] = node;
    }
    return node_of;
  });
  return {found.begin(), found.end()};
}

std::vector<Index> partition_on_host(const Graph& graph, int nodes, const kl::Rules& rules,
                                     kl::PairChoice choice) {
  sim::Work work;
  return kl::partition_serially(graph, kl::starting_nodes(graph, nodes, rules), nodes, rules,
                                choice, work);
}

Count edges_in_first_cut(const Graph& graph, std::span<const Index> node_of, int nodes) {
  const int upper = (nodes + 1) / 2;
  Count edges = 0;
  for (Index v = 0; v < graph.count(); ++v) {
    for (const Index w : graph[v]) edges += node_of[v] < upper && node_of[w] >= upper;
  }
  return edges;
}

std::vector<double> figures_of(const Graph& graph, const Choice& ordering, int nodes,
                               const std::string& series, Count seed = 0) {
  return on_ipsc1(nodes, [&](sim::Multicomputer& computer) {
    Layout layout = analyse(
        graph, {.ordering = ordering, .mapping = {"from-ordering"}, .seed = seed}, computer);
    if (series != "order") return layout.ordering.figures.at(series);
    return std::vector<double>(layout.ordering.order.begin(), layout.ordering.order.end());
  });
}

/// Entries of the factor that join two columns of which neither lies in a separator around the
/// other.
double entries_across_separators(const Graph& graph, const Choice& ordering, int nodes) {
  return on_ipsc1(nodes, [&](sim::Multicomputer& computer) {
    const Layout layout = analyse(graph, {ordering, {"from-ordering"}}, computer);
    double across = 0;
    for (Index j = 0; j < layout.columns(); ++j) {
      Index above = j;
      for (const Index row : layout.pattern[j]) {
        while (above != no_parent && above < row) above = layout.ordering.dissection[above];
        across += above != row;
      }
    }
    return std::vector{across};
  })[0];
}

RC_GTEST_PROP(ParallelKernighanLin, MovesTheListsToWhereTheSerialAlgorithmPutsThem, ()) {
  const Graph graph = graph_of(any_matrix());
  const int nodes = any_in(1, 16);
  const kl::Rules rules = any_rules();
  RC_ASSERT(partition_on_nodes(graph, nodes, rules) ==
            partition_on_host(graph, nodes, rules, kl::PairChoice::largest_d));
}

RC_GTEST_PROP(KernighanLin, NeverWorsensTheFirstCut, ()) {
  const Graph graph = graph_of(any_matrix());
  const int nodes = any_in(2, 9);
  const kl::Rules rules = any_rules();
  const Count before = edges_in_first_cut(graph, kl::starting_nodes(graph, nodes, rules), nodes);
  for (const auto choice : {kl::PairChoice::best_gain, kl::PairChoice::largest_d}) {
    RC_ASSERT(edges_in_first_cut(graph, partition_on_host(graph, nodes, rules, choice), nodes) <=
              before);
  }
}

RC_GTEST_PROP(ParallelKernighanLin, NeverWorsensTheCutsOfALevel, ()) {
  const Graph graph = graph_of(any_matrix());
  const int nodes = any_in(2, 16);
  const std::vector<double> before = figures_of(graph, {"kl-wide"}, nodes, "starting_cut_edges");
  const std::vector<double> after = figures_of(graph, {"kl-wide"}, nodes, "cut_edges");
  RC_ASSERT(before.size() == after.size());
  for (std::size_t level = 0; level < after.size(); ++level)
    RC_ASSERT(after[level] <= before[level]);
}

RC_GTEST_PROP(KernighanLin, LeavesEachNodeAsManyVerticesAsItHad, ()) {
  const Graph graph = graph_of(any_matrix());
  const int nodes = any_in(1, 16);
  const kl::Rules rules{20, 20};
  std::vector<Index> node_of = partition_on_host(graph, nodes, rules, kl::PairChoice::best_gain);
  std::ranges::sort(node_of);
  RC_ASSERT(node_of == kl::starting_nodes(graph, nodes, rules));
}

RC_GTEST_PROP(KernighanLin, KeepsWeightedHalvesWithinOneVertexOfTheirStart, ()) {
  const Graph graph = graph_of(any_matrix());
  const kl::Rules rules{20, 20, true};
  const std::vector<Index> before = kl::starting_nodes(graph, 2, rules);
  const std::vector<Index> after = partition_on_host(graph, 2, rules, kl::PairChoice::best_gain);
  Index moved_up = 0;
  Index heaviest = 0;
  for (Index v = 0; v < graph.count(); ++v) {
    moved_up += (after[v] - before[v]) * (graph.size(v) + 1);
    heaviest = std::max(heaviest, graph.size(v) + 1);
  }
  RC_ASSERT(std::abs(moved_up) <= heaviest);
}

RC_GTEST_PROP(KernighanLinOrdering, SeparatorsSeparate, ()) {
  const Graph graph = graph_of(any_matrix());
  Choice ordering =
      one_of<Choice>({{"kl-narrow"}, {"kl-wide"}, {"kl-wide", {{"careful_wrap", true}}}});
  ordering.options.set("weights", one_of<std::string>({"unit", "degree"}));
  ordering.options.set("partition", one_of<std::string>({"parallel", "host"}));
  RC_ASSERT(entries_across_separators(graph, ordering, any_in(1, 16)) == 0);
}

TEST(KernighanLinOrdering, PartsTwoInterleavedCliques) {
  const auto clique_of = [](Index v) { return (v + v / 8) % 2; };
  const Graph graph =
      graph_of(matrix_where(16, [&](Index i, Index j) { return clique_of(i) == clique_of(j); }));
  EXPECT_THAT(figures_of(graph, {"kl-narrow"}, 2, "starting_cut_edges"), ElementsAre(32));
  EXPECT_THAT(figures_of(graph, {"kl-narrow"}, 2, "cut_edges"), ElementsAre(0));
}

TEST(KernighanLinOrdering, OnlyTheSerialAlgorithmAvoidsAPairThatIsAdjacent) {
  // Both halves look alike, so the two largest D values are always in the same clique.
  const Graph graph = graph_of(matrix_where(16, [](Index i, Index j) { return (i + j) % 2 == 0; }));
  const Choice serial{"kl-narrow", {{"partition", std::string("host")}}};
  EXPECT_THAT(figures_of(graph, {"kl-narrow"}, 2, "cut_edges"), ElementsAre(32));
  EXPECT_THAT(figures_of(graph, serial, 2, "cut_edges"), ElementsAre(0));
}

TEST(KernighanLinOrdering, TakesOneOrBothBordersOfEachCutOfAPath) {
  const Graph path = graph_of(matrix_where(40, [](Index i, Index j) { return i == j + 1; }));
  EXPECT_THAT(figures_of(path, {"kl-narrow"}, 8, "cut_edges"), ElementsAre(1, 2, 4));
  EXPECT_THAT(figures_of(path, {"kl-narrow"}, 8, "separator_vertices"), ElementsAre(1, 2, 4));
  EXPECT_THAT(figures_of(path, {"kl-wide"}, 8, "separator_vertices"), ElementsAre(2, 4, 8));
}

TEST(KernighanLinOrdering, ASeedBreaksTiesDifferently) {
  Permutation shuffled = identity_permutation(64);
  Random(1).shuffle(shuffled);
  const Graph graph = permute(graph_of(grid(8)), shuffled);
  for (const char* name : {"kl-narrow", "kl-wide"}) {
    EXPECT_EQ(figures_of(graph, {name}, 4, "order", 1), figures_of(graph, {name}, 4, "order", 1));
    EXPECT_NE(figures_of(graph, {name}, 4, "order", 1), figures_of(graph, {name}, 4, "order", 0));
  }
}

TEST(KernighanLinOrdering, AnotherMappingMakesTheColumnsMove) {
  const std::vector<double> messages = on_ipsc1(4, [](sim::Multicomputer& computer) {
    analyse(graph_of(grid(8)), {{"kl-narrow"}, {"wrap"}}, computer);
    return std::vector<double>(1, phase(computer, "redistribute").messages);
  });
  EXPECT_THAT(messages, ElementsAre(4 * 3));
}

TEST(LevelDissection, HalvesAPathAgainAndAgain) {
  sim::Work work;
  const Graph path = graph_of(matrix_where(7, [](Index i, Index j) { return i == j + 1; }));
  EXPECT_THAT(level_nested_dissection(path, work), ElementsAre(6, 4, 5, 2, 0, 1, 3));
}

}  // namespace
}  // namespace sparsecube::test
