#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cmath>
#include <numeric>

#include "algorithms/direct/cholesky.hpp"
#include "algorithms/factor/factorization.hpp"
#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/random.hpp"
#include "algorithms/solve/solver.hpp"
#include "algorithms/symbolic/symbolic.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

/// Diagonally dominant. A low density gives a forest, and density 1 a dense matrix.
SymmetricMatrix random_matrix(Index order, double density, Count seed) {
  Random random(seed);
  std::vector<Entry> entries;
  for (Index j = 0; j < order; ++j) {
    entries.push_back({j, j, random.uniform(0.5, 2)});
    for (Index i = j + 1; i < order; ++i) {
      if (random.uniform() >= density) continue;
      const double value = random.uniform(-1, 1);
      entries.insert(entries.end(),
                     {{i, j, value}, {i, i, std::abs(value)}, {j, j, std::abs(value)}});
    }
  }
  return {assemble(order, order, entries)};
}

SymmetricMatrix any_matrix() {
  return random_matrix(*rc::gen::element(1, 2, 3, 7, 20, 45),
                       *rc::gen::element(0.0, 0.03, 0.1, 0.3, 1.0), *rc::gen::inRange(0, 1000));
}

/// Empty if the nodes' solution and factor are right, else what is wrong.
std::string fault_in(const SymmetricMatrix& a, const Stages& stages, int nodes) {
  static const sim::Platform platform = test::platform("ipsc2");
  const test::Outcome outcome =
      test::try_simulation(platform, {.nodes = nodes}, [&](auto& computer) {
        std::vector<double> b(a.order());
        std::iota(b.begin(), b.end(), 1);
        const CholeskyOutcome solved = solve_by_cholesky(a, b, stages, computer);
        return std::vector<double>{
            backward_error(a, solved.solution, b),
            compare_with_cholmod(solved.permuted, solved.factor()).difference};
      });
  if (outcome.error.empty() && outcome.figures[0] < 1e-12 && outcome.figures[1] < 1e-12) return "";
  return testing::PrintToString(
      std::vector{stages.ordering.name, stages.mapping.name, stages.factor.name,
                  stages.forward.name, stages.backward.name, std::to_string(nodes), outcome.error,
                  testing::PrintToString(outcome.figures)});
}

TEST(Stages, EveryCombinationOfTheThesisSolves) {
  const std::vector<SymmetricMatrix> matrices{random_matrix(30, 0.04, 1), random_matrix(9, 1, 2),
                                              random_matrix(1, 0, 3), random_matrix(3, 0.5, 4),
                                              random_matrix(40, 0.1, 5)};
  const std::vector<int> node_counts{1, 2, 3, 4, 5, 7, 8};
  std::size_t turn = 0;
  for (const char* ordering : {"mmd", "natural", "amd", "metis", "spectral"}) {
    for (const char* mapping : {"geist-ng", "wrap", "block"}) {
      for (const char* factor : {"fan-in", "fan-out"}) {
        for (const char* forward : {"fifs", "ebfs"}) {
          for (const char* backward : {"bfbs", "ebbs", "sfbs", "bcbs"}) {
            const Stages stages{{ordering}, {mapping}, {"host"},  {"host"},
                                {factor},   {forward}, {backward}};
            ++turn;
            EXPECT_EQ(fault_in(matrices[turn % matrices.size()], stages,
                               node_counts[turn % node_counts.size()]),
                      "");
          }
        }
      }
    }
  }
}

template <class Row>
Choice any_of(const Registry<Row>& table) {
  return {*rc::gen::elementOf(table.names())};
}

TEST(Stages, AnyRowsOfTheTablesSolveAnyMatrix) {
  EXPECT_TRUE(rc::check([] {
    const SymmetricMatrix a = any_matrix();
    for (int draw = 0; draw < 10; ++draw) {
      const int nodes = *rc::gen::element(1, 2, 3, 4, 6, 8, 11, 16);
      const Stages stages{any_of(orderings()),         any_of(mappings()),
                          any_of(forest_algorithms()), any_of(symbolic_algorithms()),
                          any_of(factorizations()),    any_of(forward_solvers()),
                          any_of(backward_solvers()),  *rc::gen::inRange(0, 3)};
      if (objection_to(stages, nodes).empty()) RC_ASSERT(fault_in(a, stages, nodes) == "");
    }
  }));
}

TEST(Stages, NameTheColumnThatIsNotPositiveDefinite) {
  const std::vector<Entry> entries{{0, 0, 4}, {1, 0, 1}, {1, 1, 4}, {2, 2, -1}, {3, 3, 2}};
  for (const std::string& factor : factorizations().names()) {
    EXPECT_THAT(fault_in({assemble(4, 4, entries)}, {.factor = {factor}}, 2),
                testing::HasSubstr("not positive definite: the pivot of column 3"));
  }
}

TEST(Check, RejectsAWrongFactorAndAWrongSolution) {
  const std::vector<Entry> entries{{0, 0, 4}, {1, 0, 2}, {1, 1, 10}};
  const SymmetricMatrix a{assemble(2, 2, entries)};
  const Lists pattern{{0, 1, 1}, {1}};
  const std::vector<double> first{2, 1}, second{3}, wrong{3.000001};
  EXPECT_TRUE(compare_with_cholmod(a, {pattern, {first, second}}).agrees());
  EXPECT_FALSE(compare_with_cholmod(a, {pattern, {first, wrong}}).agrees());
  const std::vector<double> b{10, 14}, off{2, 1.001};
  EXPECT_EQ(backward_error(a, first, b), 0);
  EXPECT_GT(backward_error(a, off, b), 1e-4);
}

/// Eliminates on a full table of flags.
Lists pattern_by_elimination(const Graph& graph) {
  const Index n = graph.count();
  std::vector<std::vector<bool>> entry(n, std::vector<bool>(n));
  Lists pattern;
  for (Index j = 0; j < n; ++j) {
    for (const Index i : graph[j]) entry[j][i] = true;
    for (Index i = j + 1; i < n; ++i) {
      if (entry[j][i]) pattern.indices.push_back(i);
    }
    pattern.end_list();
    for (const Index k : pattern[j]) {
      for (const Index i : pattern[j]) entry[k][i] = true;
    }
  }
  return pattern;
}

TEST(Analysis, EqualsPlainElimination) {
  EXPECT_TRUE(rc::check([] {
    const Graph graph = graph_of(any_matrix());
    const Lists expected = pattern_by_elimination(graph);
    const std::vector<Index> parent = elimination_tree(graph);
    const std::vector<Index> counts = column_counts(graph, parent);
    RC_ASSERT(factor_pattern(graph, parent) == expected);
    for (Index j = 0; j < graph.count(); ++j) {
      RC_ASSERT(parent[j] == (expected[j].empty() ? no_parent : expected[j].front()));
      RC_ASSERT(counts[j] == expected.size(j));
    }
  }));
}

TEST(GeistNg, PacksBranchesAndWrapsWhatIsAbove) {
  const sim::Machine machine;
  const std::vector<Index> fork{1, 4, 3, 4, 5, no_parent};
  const Lists below_fork{{0, 1, 2, 3, 4, 5, 5}, {1, 4, 3, 4, 5}};
  EXPECT_THAT(geist_ng({fork, below_fork, 2, machine}, 0.8).owner,
              testing::ElementsAre(0, 0, 1, 1, 0, 1));
  const std::vector<Index> path{1, 2, 3, no_parent};
  const Lists below_path{{0, 1, 2, 3, 3}, {1, 2, 3}};
  EXPECT_THAT(geist_ng({path, below_path, 3, machine}, 0.8).owner,
              testing::ElementsAre(0, 1, 2, 0));
}

TEST(GeistNg, WeighsAColumnByTheWorkThatItCausesOrReceives) {
  const sim::Machine machine;
  // Columns 0 to 2 are a thin path. Column 3 is a leaf that updates all three columns above it.
  const std::vector<Index> tree{1, 2, 4, 4, 5, 6, no_parent};
  const Lists below{{0, 1, 2, 3, 6, 8, 9, 9}, {1, 2, 4, 4, 5, 6, 5, 6, 6}};
  const MappingProblem problem{tree, below, 2, machine};
  EXPECT_EQ(geist_ng(problem, 0, ColumnWeight::caused)[3], 0) << "the heavier branch goes first";
  EXPECT_EQ(geist_ng(problem, 0, ColumnWeight::received)[3], 1);
}

}  // namespace
}  // namespace sparsecube
