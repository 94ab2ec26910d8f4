#include "algorithms/direct/cholesky.hpp"
#include "algorithms/direct/direct_solver.hpp"
#include "algorithms/solve/pipelined_solvers.hpp"
#include "tests/algorithms/kernighan_lin/graphs.hpp"

namespace sparsecube::test {
namespace {

constexpr double accurate = 1e-13;

struct Solved {
  double error, time, forward_messages, forward_bytes, backward_messages, backward_bytes;
};

Solved solved(const SymmetricMatrix& a, const Stages& stages, const sim::RunOptions& options) {
  const std::vector<double> f = simulate(platform("ipsc1"), options, [&](auto& computer) {
    std::vector<double> b(a.order());
    for (Index i = 0; i < a.order(); ++i) b[i] = 1 + i % 7;
    std::vector figures{backward_error(a, solve_by_cholesky(a, b, stages, computer).solution, b),
                        computer.record().time};
    for (const char* name : {"forward", "backward"}) {
      figures.push_back(phase(computer, name).messages);
      figures.push_back(phase(computer, name).bytes);
    }
    return figures;
  });
  return {f[0], f[1], f[2], f[3], f[4], f[5]};
}

Choice li_coleman(double segments) { return {"li-coleman", {{"segments", segments}}}; }

Stages all_on_the_cube(const Choice& ordering, const std::string& symbolic) {
  return {ordering,    {"from-ordering"}, {"parallel"}, {symbolic},
          {"fan-out"}, {"separator"},     {"separator"}};
}

RC_GTEST_PROP(SeparatorSolvers, SolveAnySystemOnAnyNodes, ()) {
  const SymmetricMatrix a = any_matrix();
  Stages stages = all_on_the_cube(
      one_of<Choice>({{"kl-narrow"}, {"kl-wide"}, {"kl-wide", {{"careful_wrap", true}}}}),
      one_of<std::string>({"column", "row"}));
  stages.forward.options.set("segments", static_cast<double>(any_in(1, 20)));
  RC_ASSERT(solved(a, stages, {.nodes = any_in(1, 16)}).error < accurate);
}

RC_GTEST_PROP(GeneralAndDenseSolvers, SolveAnySystemUnderAnyMapping, ()) {
  const SymmetricMatrix a = any_matrix();
  Stages stages{{one_of<std::string>({"level-nd", "kl-narrow", "natural"})},
                {one_of<std::string>({"wrap", "block", "geist-ng"})}};
  stages.forward = one_of<Choice>({{"general"}, {"ring"}, li_coleman(any_in(0, 9))});
  stages.backward = one_of<Choice>({{"bcbs"}, li_coleman(any_in(0, 9))});
  const sim::RunOptions options{.nodes = any_in(1, 16), .align_phases = any_in(0, 1) == 1};
  RC_ASSERT(solved(a, stages, options).error < accurate);
}

TEST(WholePipeline, CopesWithStarsCliquesFragmentsAndEmptyNodes) {
  for (const SymmetricMatrix& a : awkward_matrices()) {
    for (const int nodes : {1, 3, 32}) {
      EXPECT_LT(solved(a, all_on_the_cube({"kl-narrow"}, "column"), {nodes}).error, accurate);
      EXPECT_LT(solved(a, all_on_the_cube({"kl-wide"}, "row"), {nodes}).error, accurate);
    }
  }
}

std::vector<Stages> stages_with_each_solver() {
  std::vector<Stages> all(4, all_on_the_cube({"kl-narrow"}, "row"));
  all[1].forward = {"general"};
  all[1].backward = {"bcbs"};
  all[2].forward = {"ring"};
  all[3].forward = all[3].backward = li_coleman(2);
  return all;
}

TEST(WholePipeline, TakesAsLongWithoutTheArithmetic) {
  for (const Stages& stages : stages_with_each_solver()) {
    EXPECT_EQ(solved(grid(7), stages, {.nodes = 6, .skip_arithmetic = true}).time,
              solved(grid(7), stages, {.nodes = 6}).time);
  }
}

TEST(WholePipeline, SolvesAQuasiDefiniteSystem) {
  SymmetricMatrix a = grid(6);
  std::vector<double> signs;
  for (Index j = 0; j < a.order(); ++j) {
    a.lower.values[a.lower.pattern.pointers[j]] *= signs.emplace_back(j % 3 == 0 ? -1 : 1);
  }
  for (const Stages& stages : stages_with_each_solver()) {
    const std::vector<double> x = on_ipsc1(4, [&](sim::Multicomputer& computer) {
      const Layout layout = analyse(graph_of(a), stages, computer, {}, signs);
      const DirectSolver solver(layout, stages);
      const auto parts = computer.run([&](sim::Node& node) {
        LocalFactor factor(node, layout);
        factor.load(permute(a, layout.ordering.order));
        sim::Payload ones{.reals = std::vector<double>(factor.columns(), 1)};
        solver.factorize(node, factor);
        solver.solve(node, factor, ones.reals);
        return ones;
      });
      std::vector<double> whole(a.order());
      for (Index j = 0; j < a.order(); ++j) {
        const int node = layout.owner(j);
        whole[layout.ordering.order[j]] = parts[node].reals[layout.shares[node].local_column(j)];
      }
      return whole;
    });
    EXPECT_LT(backward_error(a, x, std::vector<double>(a.order(), 1)), accurate);
  }
}

TEST(SeparatorSolvers, AreRefusedWithoutSeparators) {
  Stages stages = all_on_the_cube({"kl-wide"}, "row");
  EXPECT_EQ(objection_to(stages, 4), "");
  stages.mapping = {"wrap"};
  EXPECT_THAT(objection_to(stages, 4), testing::HasSubstr("use the mapping from-ordering"));
  stages.ordering = {"mmd"};
  EXPECT_THAT(objection_to(stages, 4), testing::HasSubstr("kl-narrow or kl-wide"));
}

TEST(LiColeman, SendsTheNextRowsOfEachColumnInSoManySegments) {
  constexpr int n = 40;
  constexpr int p = 9;
  for (const int q : {1, 2, 4, 8}) {
    int rows = 0;
    int messages = 0;
    for (int j = 0; j < n; ++j) {
      const int window = std::min(p - 1, n - 1 - j);
      rows += window;
      messages += (window * q + p - 2) / (p - 1);
    }
    const Stages stages{.ordering = {"natural"},
                        .mapping = {"wrap"},
                        .forward = li_coleman(q),
                        .backward = li_coleman(q)};
    const Solved run = solved(clique(n), stages, {.nodes = p});
    EXPECT_EQ(run.forward_messages, messages);
    EXPECT_EQ(run.backward_messages, messages);
    EXPECT_EQ(run.forward_bytes, rows * platform("ipsc1").machine().real_bytes);
    EXPECT_EQ(run.backward_bytes, run.forward_bytes);
  }
}

TEST(LiColeman, TheFormulaGivesTheValuesInTheThesis) {
  EXPECT_NEAR(best_segments(100, 16, 40), 4, 0.05);
  EXPECT_EQ(best_segments(691, 16, 40), best_segments(100, 16, 40));
  EXPECT_LT(best_segments(692, 16, 40), best_segments(691, 16, 40));
  EXPECT_EQ(best_segments(897, 16, 40), 1);
  EXPECT_EQ(best_segments(100, 1, 40), 1);
}

TEST(RingAndBroadcast, SendOneMessageAColumnAndOneToEachOtherNode) {
  const Stages stages{
      .ordering = {"natural"}, .mapping = {"wrap"}, .forward = {"ring"}, .backward = {"bcbs"}};
  const Solved run = solved(clique(20), stages, {.nodes = 4});
  EXPECT_EQ(run.forward_messages, 19);
  EXPECT_EQ(run.backward_messages, 20 * 3);
}

}  // namespace
}  // namespace sparsecube::test
