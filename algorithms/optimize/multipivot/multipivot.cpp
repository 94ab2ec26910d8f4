#include "algorithms/optimize/multipivot/multipivot.hpp"

#include <cmath>
#include <numeric>

#include "algorithms/optimize/multipivot/own_constraints.hpp"
#include "sim/collectives.hpp"
#include "sim/errors.hpp"

namespace sparsecube {
namespace {

constexpr std::string_view setup_phase = "setup";

/// Fans the counts in to node 0, which fans their sum out.
Index vote(sim::Node& node, Index count) {
  const sim::Combine add = [&node](sim::Payload& into, const sim::Payload& other) {
    into.integers[0] += other.integers[0];
    node.charge({.index_steps = 1});
  };
  return sim::broadcast(node, 0, sim::reduce(node, 0, {.integers = {count}}, add)).integers[0];
}

/// Returns the node's part of the last basis. Node 0 adds each iteration's pivots, and gives the
/// last x, followed by each iteration's objective.
sim::Payload multipivot_node(sim::Node& node, const GrayRing& ring, const DominantProgram& program,
                             const MultipivotOptions& options) {
  node.enter_phase(setup_phase);
  WrappedRows system(ring, node.id(), program.variables());
  OwnConstraints constraints(node, program, system.rows);
  const auto memory = node.hold({.reals = std::ssize(system.values) + program.variables()});
  vote(node, 0);  // so that no wait for another node's set-up counts as part of an iteration

  std::vector<double> x;
  std::vector<double> objectives;
  std::vector<Index> basis;
  std::vector<Index> pivots;
  do {
    node.enter_phase("lu");
    basis = constraints.basis();
    constraints.write_basis(system);
    eliminate_wrapped(node, ring, system);
    node.enter_phase("back_substitution");
    x = back_substitute_wrapped(node, ring, system);
    node.enter_phase("scan");
    const Index exchanges = constraints.pivot(x, options.tolerance);
    node.enter_phase("vote");
    pivots.push_back(vote(node, exchanges));
    // Only the report needs this, so it is not charged.
    objectives.push_back(std::inner_product(x.begin(), x.end(), program.objective.begin(), 0.0));
  } while (pivots.back() > 0 && length(pivots) < options.max_iterations);

  if (node.id() != 0) return {.integers = std::move(basis)};
  basis.insert(basis.end(), pivots.begin(), pivots.end());
  x.insert(x.end(), objectives.begin(), objectives.end());
  return {std::move(basis), std::move(x)};
}

double time_outside_setup(const sim::Multicomputer& computer) {
  double time = 0;
  for (const sim::PhaseAccount& phase : computer.record().phases) {
    if (phase.name != setup_phase) time += phase.time(computer.nodes());
  }
  return time;
}

}  // namespace

MultipivotOutcome solve_by_multiple_pivots(const DominantProgram& program,
                                           const MultipivotOptions& options,
                                           sim::Multicomputer& computer) {
  const GrayRing ring(computer.nodes());
  const double earlier = time_outside_setup(computer);
  const std::vector<sim::Payload> results =
      computer.run([&](sim::Node& node) { return multipivot_node(node, ring, program, options); });

  const Index m = program.variables();
  const auto& [integers, reals] = results[0];
  MultipivotOutcome outcome;
  outcome.x.assign(reals.begin(), reals.begin() + m);
  outcome.objectives.assign(reals.begin() + m, reals.end());
  outcome.pivots.assign(integers.end() - length(outcome.objectives), integers.end());
  for (Index i = 0; i < m; ++i) {
    if (!std::isfinite(outcome.x[i])) throw RunError("the solution overflows; scale the problem");
    outcome.basis.push_back(results[ring.owner(i)].integers[i / ring.nodes()]);
  }
  outcome.optimal = outcome.pivots.back() == 0;
  outcome.time_per_iteration = (time_outside_setup(computer) - earlier) / outcome.iterations();
  return outcome;
}

}  // namespace sparsecube
