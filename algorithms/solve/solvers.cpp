#include "algorithms/solve/column_solvers.hpp"
#include "algorithms/solve/solver.hpp"

namespace sparsecube {
namespace {

auto unprepared(void (*solve)(sim::Node&, const LocalFactor&, std::span<double>)) {
  return [solve](const Layout&, const Options&) -> SolveStep { return solve; };
}

auto prepared_by(SolveStep (*prepare)(const Layout&)) {
  return [prepare](const Layout& layout, const Options&) { return prepare(layout); };
}

Registry<TriangularSolver> joined(Registry<TriangularSolver> table,
                                  const std::vector<TriangularSolver>& more) {
  for (const TriangularSolver& row : more) table.add(row);
  return table;
}

}  // namespace

Registry<TriangularSolver>& forward_solvers() {
  static Registry<TriangularSolver> table =
      joined({"forward solver",
              {
                  {.name = "fifs",
                   .summary = "Fan-in: partial inner products go to each row's owner",
                   .prepare = unprepared(fan_in_forward)},
                  {.name = "ebfs",
                   .summary = "Updates travel up the elimination tree",
                   .prepare = prepared_by(prepare_tree_forward)},
              }},
             forward_block_solvers());
  return table;
}

Registry<TriangularSolver>& backward_solvers() {
  static Registry<TriangularSolver> table =
      joined({"backward solver",
              {
                  {.name = "bfbs",
                   .summary = "Buffered: values are held back until their receiver needs one",
                   .prepare = unprepared(buffered_backward)},
                  {.name = "ebbs",
                   .summary = "Values travel down the elimination tree",
                   .prepare = prepared_by(prepare_tree_backward)},
                  {.name = "sfbs",
                   .summary = "Send-forward: each value goes at once to the nodes that need it",
                   .prepare = unprepared(send_forward_backward)},
                  {.name = "bcbs",
                   .summary = "Broadcast: each value goes to all nodes",
                   .prepare = unprepared(broadcast_backward)},
              }},
             backward_block_solvers());
  return table;
}

}  // namespace sparsecube
