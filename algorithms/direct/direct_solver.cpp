#include "algorithms/direct/direct_solver.hpp"

#include "algorithms/factor/blocks/local_blocks.hpp"
#include "algorithms/factor/blocks/pairing.hpp"
#include "algorithms/factor/supernodal/placement.hpp"

namespace sparsecube {
namespace {

void apply_column_signs(sim::Node& node, const LocalFactor& factor, std::span<double> x) {
  if (factor.layout().signs.empty()) return;
  for (Index c = 0; c < length(x); ++c) x[c] *= factor.layout().sign(factor.share().columns[c]);
  node.charge({.word_copies = length(x), .loop_setups = 1});
}

void apply_block_signs(sim::Node& node, const LocalBlocks& factor, std::span<double> x) {
  const BlockLayout& blocks = factor.layout();
  if (blocks.signs.empty()) return;
  auto entry = x.begin();
  for (const Index piece : factor.part().pieces) {
    for (const Index k : blocks.rows[piece].first(blocks.diagonal_rows(piece)))
      *entry++ *= blocks.signs[k];
  }
  node.charge({.word_copies = length(x), .loop_setups = 1});
}

}  // namespace

template <class OnColumns, class OnBlocks>
template <class Storage, class... Vector>
void DirectSolver::Stage<OnColumns, OnBlocks>::run(sim::Node& node, Storage& factor,
                                                   Vector... x) const {
  using Program = std::conditional_t<std::is_same_v<Storage, LocalBlocks>, OnBlocks, OnColumns>;
  node.enter_phase(phase);
  if constexpr (sizeof...(x) == 0) factor.start_factorization(node);
  const sim::Work before = node.charged();
  std::get<Program>(program)(node, factor, x...);
  audit.note(node.id(), before, node.charged());
}

DirectSolver::DirectSolver(const Layout& layout, const Stages& stages,
                           const sim::Machine& machine) {
  const Factorization& method = factorizations().at(stages.factor.name);
  const FactorPrograms programs =
      method.prepare(layout, machine, stages.factor.options.with_defaults(method.options));
  blocks_ = programs.blocks;
  if (blocks_ ? !programs.factor_blocks : !programs.factor) {
    throw RunError("the factorization " + method.name +
                   " must give either `factor`, or `blocks` and `factor_blocks`");
  }
  factor_.program = programs.factor;
  if (blocks_) factor_.program = programs.factor_blocks;
  factor_.audit = {"the factorization \"" + method.name + '"', factor_operations(layout.pattern),
                   layout.nodes};

  const auto prepare = [&](SolveStage& stage, const TriangularSolver& row, const Options& given) {
    const Options options = given.with_defaults(row.options);
    stage.audit = {std::string("the ") + stage.phase + " solver \"" + row.name + '"',
                   layout.pattern.entries() + layout.columns(), layout.nodes};
    if (const auto* on_columns = std::get_if<PrepareOnColumns>(&row.prepare)) {
      stage.program = (*on_columns)(layout, options);
      return;
    }
    if (!blocks_) blocks_ = place_supernodes(layout, machine, {}).blocks;
    stage.program = std::get<PrepareOnBlocks>(row.prepare)(*blocks_, options);
  };
  prepare(forward_, forward_solvers().at(stages.forward.name), stages.forward.options);
  prepare(backward_, backward_solvers().at(stages.backward.name), stages.backward.options);

  if (!blocks_) return;
  vector_entries_ = pair_vector_entries(*blocks_);
  if (factor_.on_blocks()) matrix_entries_ = pair_matrix_entries(*blocks_);
  if (!stays_in_blocks()) factor_entries_ = pair_factor_entries(*blocks_);
}

void DirectSolver::charge_planning(sim::Multicomputer& computer) const {
  if (blocks_) computer.charge_host("planning", blocks_->planning());
}

/// The blocks are made at the first call, and kept with the columns.
LocalBlocks& DirectSolver::cleared_blocks(sim::Node& node, LocalFactor& factor) const {
  if (!factor.blocks) factor.blocks = std::make_shared<LocalBlocks>(node, blocks());
  LocalBlocks& own = *factor.blocks;
  own.pivots = factor.pivots;
  std::fill(own.values.begin(), own.values.end(), 0);
  node.charge({.word_copies = own.part().values, .loop_setups = 1});
  return own;
}

void DirectSolver::factorize(sim::Node& node, LocalFactor& factor) const {
  if (!factor_.on_blocks()) {
    factor_.run(node, factor);
    if (!blocks_) return;
    node.enter_phase("redistribute");
    return factor_entries_.forth(node, factor.values, cleared_blocks(node, factor).values);
  }
  node.enter_phase("redistribute");
  LocalBlocks& own = cleared_blocks(node, factor);
  matrix_entries_.forth(node, factor.values, own.values);
  factorize(node, own);
  if (stays_in_blocks()) return;
  node.enter_phase("redistribute");
  factor_entries_.back(node, own.values, factor.values);
}

void DirectSolver::factorize(sim::Node& node, LocalBlocks& factor) const {
  factor_.run(node, factor);
}

void DirectSolver::with_vector_in_blocks(
    sim::Node& node, std::span<double> x,
    const std::function<void(std::span<double>)>& solve) const {
  std::vector<double> moved(blocks_->parts[node.id()].vector_entries);
  const auto memory = node.hold({.reals = length(moved)});
  node.enter_phase("redistribute");
  vector_entries_.forth(node, x, moved);
  solve(moved);
  node.enter_phase("redistribute");
  vector_entries_.back(node, moved, x);
}

void DirectSolver::solve(sim::Node& node, const LocalFactor& factor, std::span<double> x) const {
  if (solves_on_blocks()) {
    return with_vector_in_blocks(node, x, [&](auto moved) { solve(node, *factor.blocks, moved); });
  }
  const auto sweep = [&](const SolveStage& stage) {
    if (!stage.on_blocks()) return stage.run(node, factor, x);
    with_vector_in_blocks(node, x, [&](auto moved) { stage.run(node, *factor.blocks, moved); });
  };
  sweep(forward_);
  apply_column_signs(node, factor, x);
  sweep(backward_);
}

void DirectSolver::solve(sim::Node& node, LocalBlocks& factor, std::span<double> x) const {
  forward_.run(node, factor, x);
  apply_block_signs(node, factor, x);
  backward_.run(node, factor, x);
}

}  // namespace sparsecube
