#include "algorithms/direct/cholesky.hpp"

#include "algorithms/direct/check.hpp"
#include "algorithms/direct/direct_solver.hpp"
#include "algorithms/factor/blocks/local_blocks.hpp"
#include "algorithms/factor/blocks/pairing.hpp"

namespace sparsecube {
namespace {

/// For each node, the unknowns that it holds, in the input's numbering.
using Unknowns = std::vector<std::vector<Index>>;

Unknowns unknowns_with_columns(const Layout& layout) {
  Unknowns unknowns(layout.nodes);
  for (Index j = 0; j < layout.columns(); ++j)
    unknowns[layout.owner(j)].push_back(layout.ordering.order[j]);
  return unknowns;
}

Unknowns unknowns_with_blocks(const BlockLayout& blocks) {
  Unknowns unknowns(blocks.parts.size());
  for (Index k = 0; k < length(blocks.order); ++k) {
    unknowns[blocks.owner(blocks.panel_at[k])].push_back(
        blocks.layout.ordering.order[blocks.order[k]]);
  }
  return unknowns;
}

/// A node's program. It hands in its part of the factor, followed by its entries of the solution.
template <class Storage>
sim::Payload factor_and_solve(sim::Node& node, const DirectSolver& solver, Storage factor,
                              const SymmetricMatrix& matrix, std::vector<double> x, bool solves) {
  factor.values.reserve(factor.values.size() + x.size());
  factor.load(matrix);
  const auto memory = node.hold({.reals = length(x)});

  solver.factorize(node, factor);
  if (solves) solver.solve(node, factor, x);

  factor.values.insert(factor.values.end(), x.begin(), x.end());
  return {.reals = std::move(factor.values)};
}

}  // namespace

FactorView CholeskyOutcome::factor() const {
  FactorView view{layout.pattern, std::vector<std::span<const double>>(layout.columns())};
  for (int node = 0; node < layout.nodes; ++node) {
    const Share& share = layout.shares[node];
    for (Index c = 0; c < length(share.columns); ++c) {
      view.columns[share.columns[c]] =
          std::span(factor_values[node]).subspan(share.slots.pointers[c], share.slots.size(c));
    }
  }
  return view;
}

CholeskyOutcome solve_by_cholesky(const SymmetricMatrix& a, std::span<const double> b,
                                  const Stages& stages, sim::Multicomputer& computer,
                                  const AnalysisHooks& hooks) {
  CholeskyOutcome outcome{analyse(graph_of(a), stages, computer, hooks)};
  const Layout& layout = outcome.layout;
  outcome.permuted = permute(a, layout.ordering.order);
  const DirectSolver solver(layout, stages, computer.machine());
  solver.charge_planning(computer);
  const bool in_blocks = solver.stays_in_blocks();
  const Unknowns unknowns =
      in_blocks ? unknowns_with_blocks(solver.blocks()) : unknowns_with_columns(layout);

  const auto program = [&](sim::Node& node) {
    std::vector<double> x;
    for (const Index i : unknowns[node.id()]) x.push_back(b.empty() ? 0 : b[i]);
    return in_blocks ? factor_and_solve(node, solver, LocalBlocks(node, solver.blocks()),
                                        outcome.permuted, std::move(x), !b.empty())
                     : factor_and_solve(node, solver, LocalFactor(node, layout), outcome.permuted,
                                        std::move(x), !b.empty());
  };
  std::vector<sim::Payload> results;
  try {
    results = computer.run(program);
  } catch (const RunError& error) {
    if (!std::string_view(error.what()).starts_with(PivotRule::failure)) throw;
    throw RunError(explain_bad_pivot(outcome.permuted, error.what(), stages.factor.name));
  }

  outcome.solution.resize(a.order());
  for (int node = 0; node < layout.nodes; ++node) {
    std::vector<double>& values = results[node].reals;
    const std::size_t entries = values.size() - unknowns[node].size();
    for (Index k = 0; k < length(unknowns[node]); ++k)
      outcome.solution[unknowns[node][k]] = values[entries + k];
    values.resize(entries);
    outcome.factor_values.push_back(std::move(values));
  }
  if (in_blocks) outcome.factor_values = gather_columns(solver.blocks(), outcome.factor_values);
  return outcome;
}

}  // namespace sparsecube
