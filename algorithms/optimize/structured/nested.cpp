// The structure-oriented factorization of Smelyanskiy, Skedzielewski and Dulong 2005, Figure 5, at
// each level of a tree: independent work, a reduction, and a factorization that all nodes repeat.
#include <algorithm>

#include "algorithms/optimize/structured/block_systems.hpp"
#include "algorithms/optimize/structured/nested_layout.hpp"

namespace sparsecube {
namespace {

class NestedSolver : public NewtonSolver {
 public:
  NestedSolver(sim::Node& node, const NestedShare& share, const PivotRule& pivots)
      : node_(node),
        share_(share),
        pivots_(pivots),
        factor_(node, share.factor, share.signs),
        memory_(node.hold({share.matrix.nonzeros() + factor_.order(),
                           share.matrix.nonzeros() + factor_.order()})) {}

  void factorize(std::span<const double> h, std::span<const double> g) override {
    node_.enter_phase("augmented_matrix");
    load(h, g);

    node_.enter_phase("factor");
    factor_.eliminate(share_.own_subtrees, pivots_);
    for (const auto& [group, columns] : share_.shared) {
      factor_.update(columns, [this](Index k) { return passes_on(k); });
      factor_.unpack(columns, sum_over(group, factor_.pack(columns)));
      factor_.eliminate(columns, pivots_);
    }
  }

  void solve(std::span<double> f, std::span<double> g) override {
    node_.enter_phase("forward");
    std::vector<double> x(factor_.order());
    for_own_unknowns(f, g, [&x](Index j, double& side) { x[j] = side; });
    factor_.forward(share_.own_subtrees, x);
    for (const NestedShare::SharedBlock& block : share_.shared) forward_together(block, x);

    // Each node has the solution of all blocks above its own, and so needs no message.
    node_.enter_phase("backward");
    factor_.backward(x);
    for_own_unknowns(f, g, [&x](Index j, double& side) { side = x[j]; });
  }

 private:
  void load(std::span<const double> h, std::span<const double> g) {
    const SparseMatrix& matrix = share_.matrix;
    factor_.load([&](Index j, std::span<double> column) {
      const Index place = share_.places[j];
      if (place == NestedShare::copy) return;
      for (Index p = 0; p < matrix.pattern.size(j); ++p) {
        column[matrix.rows_of(j)[p]] = matrix.values_of(j)[p];
      }
      const double sign = share_.signs[j];
      column[j] += sign * (sign > 0 ? g : h)[place];
    });
    node_.charge(
        {.indexed_multiply_adds = length(h) + length(g), .word_copies = matrix.nonzeros()});
  }

  /// Whether this node's sum takes in the updates by column k. The nodes that have all factored a
  /// block take its columns in turn.
  bool passes_on(Index k) const {
    if (k < share_.own_subtrees.end) return true;
    const auto& [group, columns] =
        *std::find_if(share_.shared.begin(), share_.shared.end(),
                      [k](const NestedShare::SharedBlock& block) { return k < block.columns.end; });
    return group.first + (k - columns.first) % group.size == node_.id();
  }

  std::vector<double> sum_over(sim::Group group, std::vector<double> values) {
    return sim::all_reduce(node_, std::move(values), sim::Reduction::sum, group);
  }

  /// All of the group solve for the block, but only its owner keeps the updates to those above.
  void forward_together(const NestedShare::SharedBlock& block, std::vector<double>& x) {
    const auto first = x.begin() + block.columns.first;
    const auto end = x.begin() + block.columns.end;
    const std::vector<double> sum = sum_over(block.group, std::vector<double>(first, end));
    const std::vector<double> above(end, x.end());
    std::copy(sum.begin(), sum.end(), first);
    factor_.forward(block.columns, x);
    if (node_.id() != block.group.first) std::copy(above.begin(), above.end(), end);
    node_.charge({.word_copies = 2 * Count{length(sum) + length(above)}, .loop_setups = 4});
  }

  template <class Visit>
  void for_own_unknowns(std::span<double> f, std::span<double> g, Visit visit) {
    for (Index j = 0; j < factor_.order(); ++j) {
      const Index place = share_.places[j];
      if (place != NestedShare::copy) visit(j, share_.signs[j] > 0 ? g[place] : f[place]);
    }
    node_.charge(
        {.index_steps = factor_.order(), .word_copies = factor_.order(), .loop_setups = 1});
  }

  sim::Node& node_;
  const NestedShare& share_;
  PivotRule pivots_;
  SerialFactor factor_;
  sim::Reservation memory_;
};

}  // namespace

PreparedSystem prepare_nested(const SystemProblem& problem, BlockTree tree) {
  const Index root = length(tree.parent) - 1;
  const auto linking_rows = std::count(tree.block_of_row.begin(), tree.block_of_row.end(), root);
  const auto layout =
      std::make_shared<const NestedLayout>(lay_out_nested(problem, std::move(tree)));
  return {.distribution = layout->partition.distribution,
          .products = block_products(problem.program, layout->partition),
          .solver =
              [layout, pivots = problem.pivots](sim::Node& node, Products&) {
                return std::make_unique<NestedSolver>(node, layout->shares[node.id()], pivots);
              },
          .indefinite = true,
          .figures = {{"system.blocks", root},
                      {"system.linking_rows", linking_rows},
                      {"factor.nonzeros", layout->factor_nonzeros},
                      {"factor.operations", layout->factor_operations}}};
}

}  // namespace sparsecube
