#include "algorithms/direct/cholesky.hpp"

#include "algorithms/direct/direct_solver.hpp"

namespace sparsecube {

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
  const Permutation& order = layout.ordering.order;
  outcome.permuted = permute(a, order);
  const DirectSolver solver(layout, stages);

  // Each node hands in its columns of the factor, followed by its entries of the solution.
  std::vector<sim::Payload> results = computer.run([&](sim::Node& node) {
    LocalFactor factor(node, layout);
    factor.values.reserve(factor.values.size() + factor.columns());
    factor.load(outcome.permuted);
    std::vector<double> x;
    for (const Index j : factor.share().columns) x.push_back(b[order[j]]);
    const auto memory = node.hold({.reals = length(x)});

    solver.factorize(node, factor);
    solver.solve(node, factor, x);

    factor.values.insert(factor.values.end(), x.begin(), x.end());
    return sim::Payload{.reals = std::move(factor.values)};
  });

  outcome.solution.resize(a.order());
  for (int node = 0; node < layout.nodes; ++node) {
    const Share& share = layout.shares[node];
    std::vector<double>& values = results[node].reals;
    for (Index c = 0; c < length(share.columns); ++c) {
      outcome.solution[order[share.columns[c]]] = values[share.slots.entries() + c];
    }
    values.resize(share.slots.entries());
    outcome.factor_values.push_back(std::move(values));
  }
  return outcome;
}

}  // namespace sparsecube
