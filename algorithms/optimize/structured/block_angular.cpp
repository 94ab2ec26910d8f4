// Lustig and Li 1992, section 4, with general linking matrices. Their steps 8 to 11 recover the
// slacks from dx and dy, which the interior-point loop does for every system.
#include "algorithms/optimize/structured/angular_layout.hpp"
#include "algorithms/optimize/structured/block_systems.hpp"
#include "algorithms/sparse/elimination.hpp"

namespace sparsecube {
namespace {

class BlockAngularSolver : public NewtonSolver {
 public:
  BlockAngularSolver(sim::Node& node, const AngularLayout& layout, const PivotRule& pivots,
                     DenseCholesky::Solves solves)
      : node_(node),
        layout_(layout),
        pivots_(pivots),
        links_(length(layout.linking_rows)),
        schur_factor_(node, links_, solves) {
    for (const Index k : layout.blocks_of_node[node.id()]) {
      blocks_.emplace_back(node, layout.blocks[k]);
    }
    if (has_blocks()) memory_ = node.hold({.reals = Count{links_} * (links_ + 1) / 2});
  }

  void factorize(std::span<const double> h, std::span<const double> g) override {
    node_.enter_phase("normal_matrix");
    for (BlockSolver& block : blocks_) block.form_normal_matrix(h, g);

    node_.enter_phase("factor");
    for (BlockSolver& block : blocks_) block.factorize(pivots_);

    node_.enter_phase("schur_complement");
    PackedTriangle schur = own_schur_complement(g);

    node_.enter_phase("schur_sum");
    schur = sum_onto_wrapped_columns(node_, schur, links_, layout_.working_nodes);

    node_.enter_phase("schur_factor");
    schur_factor_.factorize(std::move(schur), [this](double pivot, double original) {
      return safe_diagonal(pivots_, pivot, original);
    });
  }

  void solve(std::span<double> f, std::span<double> g) override {
    node_.enter_phase("forward");
    std::vector<double> linking(links_);
    for (const BlockSolver& block : blocks_) block.eliminate(f, g, linking);

    node_.enter_phase("schur_solve");
    linking = solve_linking_rows(std::move(linking), g);

    node_.enter_phase("backward");
    for (const BlockSolver& block : blocks_) block.substitute(f, g, linking);
  }

 private:
  bool has_blocks() const { return node_.id() < layout_.working_nodes; }

  PackedTriangle own_schur_complement(std::span<const double> g) {
    PackedTriangle sum(has_blocks() ? links_ : 0);
    node_.charge({.word_copies = sum.entries(), .loop_setups = 1});
    if (node_.id() == 0) {
      for (Index k = 0; k < links_; ++k) sum.column(k)[0] = g[layout_.linking_rows[k]];
    }
    for (const BlockSolver& block : blocks_) block.add_schur_complement(sum);
    return sum;
  }

  /// Step 5. Node 0 has the linking rows' own side, and keeps their dy.
  std::vector<double> solve_linking_rows(std::vector<double> terms, std::span<double> g) {
    const Index owned = node_.id() == 0 ? links_ : 0;
    for (Index k = 0; k < owned; ++k) terms[k] += g[layout_.linking_rows[k]];
    std::vector<double> dy = schur_factor_.solve(std::move(terms));
    for (Index k = 0; k < owned; ++k) g[layout_.linking_rows[k]] = dy[k];
    node_.charge({.indexed_multiply_adds = owned, .word_copies = owned, .loop_setups = 2});
    return dy;
  }

  sim::Node& node_;
  const AngularLayout& layout_;
  PivotRule pivots_;
  Index links_;
  std::vector<BlockSolver> blocks_;
  DenseCholesky schur_factor_;
  sim::Reservation memory_;  ///< for the node's term of the Schur complement
};

std::vector<std::pair<std::string, double>> angular_figures(const AngularLayout& layout) {
  Count nonzeros = 0;
  Count operations = 0;
  const auto count_column = [&](Count below_diagonal) {
    nonzeros += below_diagonal;
    operations += column_operations(below_diagonal);
  };
  for (const AngularBlock& block : layout.blocks) {
    for (Index j = 0; j < length(block.rows); ++j) count_column(block.factor.slots.size(j) - 1);
  }
  for (Index k = 0; k < length(layout.linking_rows); ++k) count_column(k);
  return {{"system.blocks", length(layout.blocks) - 1},
          {"system.linking_rows", length(layout.linking_rows)},
          {"factor.nonzeros", nonzeros},
          {"factor.operations", operations}};
}

}  // namespace

PreparedSystem prepare_block_angular(const SystemProblem& problem, BlockTree tree) {
  const auto layout =
      std::make_shared<const AngularLayout>(lay_out_angular(problem, std::move(tree)));
  const auto solves =
      problem.as_published ? DenseCholesky::Solves::on_one_node : DenseCholesky::Solves::by_panels;
  return {.distribution = layout->partition.distribution,
          .products = block_products(problem.program, layout->partition),
          .solver =
              [layout, pivots = problem.pivots, solves](sim::Node& node, Products&) {
                return std::make_unique<BlockAngularSolver>(node, *layout, pivots, solves);
              },
          .figures = angular_figures(*layout)};
}

}  // namespace sparsecube
