#include "algorithms/direct/direct_solver.hpp"

#include <optional>

#include "algorithms/factor/blocks/pairing.hpp"
#include "algorithms/factor/supernodal/placement.hpp"
#include "algorithms/solve/supernodal/block_solve.hpp"

namespace sparsecube {
namespace {

FactorPrograms prepare_factor(const Choice& choice, const Layout& layout,
                              const sim::Machine& machine) {
  const Factorization& row = factorizations().at(choice.name);
  return row.prepare(layout, machine, choice.options.with_defaults(row.options));
}

SolveStep prepare_column_solver(const Registry<TriangularSolver>& table, const Choice& choice,
                                const Layout& layout) {
  const TriangularSolver& row = table.at(choice.name);
  return row.uses_blocks ? SolveStep{}
                         : row.prepare(layout, choice.options.with_defaults(row.options));
}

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

struct DirectSolver::BlockTables {
  explicit BlockTables(std::shared_ptr<const BlockLayout> blocks)
      : layout(std::move(blocks)), vector(pair_vector_entries(*layout)) {}

  /// Takes a vector from the columns to the blocks, calls `solve` on it there, and brings it back.
  template <class Solve>
  void on_blocks(sim::Node& node, const LocalFactor& columns, std::span<double> x,
                 Solve solve) const {
    LocalBlocks& blocks = *std::any_cast<const std::shared_ptr<LocalBlocks>&>(columns.blocks);
    std::vector<double> moved(blocks.part().vector_entries);
    const auto memory = node.hold({.reals = length(moved)});
    node.enter_phase("redistribute");
    vector.forth(node, x, moved);
    solve(blocks, moved);
    node.enter_phase("redistribute");
    vector.back(node, moved, x);
  }

  std::shared_ptr<const BlockLayout> layout;
  Transfer vector, matrix, factor;
  std::optional<SolvePlan> forward, backward;
};

DirectSolver::DirectSolver(const Layout& layout, const Stages& stages, const sim::Machine& machine)
    : programs_(prepare_factor(stages.factor, layout, machine)),
      forward_(prepare_column_solver(forward_solvers(), stages.forward, layout)),
      backward_(prepare_column_solver(backward_solvers(), stages.backward, layout)) {
  if (!programs_.blocks && forward_ && backward_) return;
  auto tables = std::make_shared<BlockTables>(
      programs_.blocks ? programs_.blocks : place_supernodes(layout, machine, {}).blocks);
  const BlockLayout& placed = *tables->layout;
  if (programs_.blocks) tables->matrix = pair_matrix_entries(placed);
  if (!stays_in_blocks()) tables->factor = pair_factor_entries(placed);
  if (!forward_) tables->forward.emplace(placed, Sweep::forward);
  if (!backward_) tables->backward.emplace(placed, Sweep::backward);
  tables_ = std::move(tables);
}

const BlockLayout& DirectSolver::blocks() const { return *tables_->layout; }

/// The blocks, all zero. They are made at the first call and kept with the columns.
LocalBlocks& DirectSolver::blocks_of(sim::Node& node, LocalFactor& factor) const {
  if (!factor.blocks.has_value()) factor.blocks = std::make_shared<LocalBlocks>(node, blocks());
  LocalBlocks& own = *std::any_cast<std::shared_ptr<LocalBlocks>&>(factor.blocks);
  own.pivots = factor.pivots;
  std::fill(own.values.begin(), own.values.end(), 0);
  node.charge({.word_copies = own.part().values, .loop_setups = 1});
  return own;
}

void DirectSolver::factorize(sim::Node& node, LocalFactor& factor) const {
  if (!programs_.blocks) {
    node.enter_phase("factor");
    factor.start_factorization(node);
    programs_.factor(node, factor);
    if (!tables_) return;
    node.enter_phase("redistribute");
    return tables_->factor.forth(node, factor.values, blocks_of(node, factor).values);
  }
  node.enter_phase("redistribute");
  LocalBlocks& own = blocks_of(node, factor);
  tables_->matrix.forth(node, factor.values, own.values);
  factorize(node, own);
  if (stays_in_blocks()) return;
  node.enter_phase("redistribute");
  tables_->factor.back(node, own.values, factor.values);
}

void DirectSolver::factorize(sim::Node& node, LocalBlocks& factor) const {
  node.enter_phase("factor");
  factor.start_factorization(node);
  programs_.factor_blocks(node, factor);
}

void DirectSolver::solve(sim::Node& node, const LocalFactor& factor, std::span<double> x) const {
  if (!forward_ && !backward_) {
    return tables_->on_blocks(node, factor, x, [&](LocalBlocks& own, std::span<double> moved) {
      solve(node, own, moved);
    });
  }
  const auto sweep = [&](const char* phase, const SolveStep& on_columns, Sweep direction) {
    if (on_columns) {
      node.enter_phase(phase);
      return on_columns(node, factor, x);
    }
    tables_->on_blocks(node, factor, x, [&](LocalBlocks& own, std::span<double> moved) {
      node.enter_phase(phase);
      solve_with_blocks(
          node, own, direction == Sweep::forward ? *tables_->forward : *tables_->backward, moved);
    });
  };
  sweep("forward", forward_, Sweep::forward);
  apply_column_signs(node, factor, x);
  sweep("backward", backward_, Sweep::backward);
}

void DirectSolver::solve(sim::Node& node, LocalBlocks& factor, std::span<double> x) const {
  node.enter_phase("forward");
  solve_with_blocks(node, factor, *tables_->forward, x);
  apply_block_signs(node, factor, x);
  node.enter_phase("backward");
  solve_with_blocks(node, factor, *tables_->backward, x);
}

}  // namespace sparsecube
