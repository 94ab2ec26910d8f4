#include "algorithms/solve/column_solvers.hpp"
#include "algorithms/solve/pipelined_solvers.hpp"
#include "algorithms/solve/solver.hpp"
#include "algorithms/solve/supernodal/block_solve.hpp"

namespace sparsecube {
namespace {

auto unprepared(void (*solve)(sim::Node&, const LocalFactor&, std::span<double>)) {
  return [solve](const Layout&, const Options&) -> SolveStep { return solve; };
}

auto prepared_by(SolveStep (*prepare)(const Layout&)) {
  return [prepare](const Layout& layout, const Options&) { return prepare(layout); };
}

auto segmented(void (*solve)(sim::Node&, const LocalFactor&, std::span<double>, Index)) {
  return [solve](const Layout&, const Options& options) -> SolveStep {
    const auto segments = static_cast<Index>(options.integer("segments"));
    return [solve, segments](sim::Node& node, const LocalFactor& factor, std::span<double> x) {
      solve(node, factor, x, segments);
    };
  };
}

constexpr double most_segments = 1 << 20;

OptionSpec segments_or_formula() {
  return {"segments",
          OptionType::integer,
          "The messages that a column sends (q), or 0 to go by Li and Coleman's formula",
          0.0,
          0,
          most_segments};
}

SolveStep prepare_broadcast_backward(const Layout& /*layout*/, const Options& options) {
  return options.flag("lockstep") ? lockstep_backward : broadcast_backward;
}

std::string needs_separators(const Stages& stages, int /*nodes*/) {
  if (!orderings().at(stages.ordering.name).places_columns) {
    return "it needs the separators of the ordering kl-narrow or kl-wide";
  }
  if (stages.mapping.name == "from-ordering") return "";
  return "it needs the separators where the ordering left them: use the mapping from-ordering";
}

}  // namespace

Registry<TriangularSolver>& forward_solvers() {
  static Registry<TriangularSolver> table(
      "forward solver",
      {
          {.name = "fifs",
           .summary = "Fan-in: partial inner products go to each row's owner",
           .prepare = unprepared(fan_in_forward)},
          {.name = "ebfs",
           .summary = "Updates travel up the elimination tree",
           .prepare = prepared_by(prepare_tree_forward)},
          {.name = "general",
           .summary = "Each sum goes to its row's owner after the node's last update to it",
           .prepare = unprepared(general_forward)},
          {.name = "separator",
           .summary = "Sums travel along the separators, in segments (Zmijewski 1987)",
           .options = {{"segments", OptionType::integer,
                        "A message holds at most the sums of nodes / segments rows", 2.0, 1,
                        most_segments}},
           .prepare = segmented(separator_forward),
           .objection = needs_separators},
          {.name = "ring",
           .summary = "For dense systems: the whole right-hand side goes from column to column",
           .prepare = unprepared(ring_forward)},
          {.name = "li-coleman",
           .summary = "For dense systems: only the next rows' sums are sent on (Li and Coleman)",
           .options = {segments_or_formula()},
           .prepare = segmented(li_coleman_forward)},
          {.name = "supernodal",
           .summary = "By dense blocks: one sum for each panel goes to its diagonal block",
           .prepare = prepare_supernodal_forward},
      });
  return table;
}

Registry<TriangularSolver>& backward_solvers() {
  static Registry<TriangularSolver> table(
      "backward solver",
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
           .options = {{"lockstep", OptionType::flag,
                        "All nodes take every value in turn. If false, a node waits only for "
                        "those it needs",
                        true}},
           .prepare = prepare_broadcast_backward},
          {.name = "separator",
           .summary = "All known values travel down the separators (Zmijewski 1987)",
           .prepare = prepared_by(prepare_separator_backward),
           .objection = needs_separators},
          {.name = "li-coleman",
           .summary = "For dense systems: only the newest values are sent on (Li and Coleman)",
           .options = {segments_or_formula()},
           .prepare = segmented(li_coleman_backward)},
          {.name = "supernodal",
           .summary = "By dense blocks: a panel's values go together to the nodes that need them",
           .prepare = prepare_supernodal_backward},
      });
  return table;
}

}  // namespace sparsecube
