#include "algorithms/direct/direct_solver.hpp"

namespace sparsecube {
namespace {

template <class Row>
auto prepare_stage(const Registry<Row>& table, const Choice& choice, const Layout& layout) {
  const Row& row = table.at(choice.name);
  return row.prepare(layout, choice.options.with_defaults(row.options));
}

}  // namespace

DirectSolver::DirectSolver(const Layout& layout, const Stages& stages)
    : programs_(prepare_stage(factorizations(), stages.factor, layout)),
      forward_(prepare_stage(forward_solvers(), stages.forward, layout)),
      backward_(prepare_stage(backward_solvers(), stages.backward, layout)) {}

void DirectSolver::factorize(sim::Node& node, LocalFactor& factor) const {
  if (programs_.from_columns) {
    node.enter_phase("redistribute");
    programs_.from_columns(node, factor);
  }
  node.enter_phase("factor");
  factor.start_factorization(node);
  programs_.factor(node, factor);
  if (programs_.to_columns) {
    node.enter_phase("redistribute");
    programs_.to_columns(node, factor);
  }
}

void DirectSolver::solve(sim::Node& node, const LocalFactor& factor, std::span<double> x) const {
  node.enter_phase("forward");
  forward_(node, factor, x);
  if (!factor.layout().signs.empty()) {
    for (Index c = 0; c < length(x); ++c) x[c] *= factor.layout().sign(factor.share().columns[c]);
    node.charge({.word_copies = length(x), .loop_setups = 1});
  }
  node.enter_phase("backward");
  backward_(node, factor, x);
}

}  // namespace sparsecube
