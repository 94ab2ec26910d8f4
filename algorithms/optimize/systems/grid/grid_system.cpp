#include "algorithms/optimize/systems/grid/grid_system.hpp"

#include "algorithms/direct/direct_solver.hpp"
#include "algorithms/factor/blocks/local_blocks.hpp"
#include "algorithms/factor/blocks/pairing.hpp"
#include "algorithms/factor/column_work.hpp"
#include "algorithms/optimize/systems/grid/grid_products.hpp"
#include "algorithms/optimize/systems/grid/node_grid.hpp"
#include "algorithms/optimize/systems/reduced_matrix.hpp"
#include "algorithms/random.hpp"

namespace sparsecube {
namespace {

/// A random permutation of a cyclic deal.
std::vector<Index> random_deal(Index items, int hands, Random random) {
  std::vector<Index> hand(items);
  for (Index i = 0; i < items; ++i) hand[i] = i % hands;
  random.shuffle(hand);
  return hand;
}

Layout analyse_normal_matrix(const SystemProblem& problem) {
  admit_longest_column(problem.program.matrix, problem.hooks);
  return analyse(graph_of(normal_matrix(problem.program.matrix, 0)), problem.stages,
                 problem.computer, problem.hooks);
}

/// The read-only tables that the host gives the nodes.
struct GridPlan {
  explicit GridPlan(const SystemProblem& problem)
      : nodes(problem.computer.nodes()),
        grid(nodes),
        by_row(transpose(problem.program.matrix)),
        distribution{
            {random_deal(by_row.columns(), grid.rows, Random(problem.stages.seed, 1)), nodes},
            columns_on_grid(by_row.rows, nodes)},
        layout(analyse_normal_matrix(problem)),
        solver(layout, problem.stages, problem.computer.machine()),
        pivots(problem.pivots),
        diagonal_factor(problem.diagonal_factor()),
        entries(nodes),
        row_entries(nodes),
        matrix(nodes, Transfer::Way::by_dimensions),
        vector(nodes, Transfer::Way::by_dimensions) {
    solver.charge_planning(problem.computer);
    deal_entries(random_deal(by_row.columns(), grid.columns, Random(problem.stages.seed, 2)));
    pair_unknowns();
    count_kept_rows();
  }

  void deal_entries(const std::vector<Index>& grid_column) {
    const auto deal = [&](Index row, Index column, Transfer::Place place) {
      const Index i = layout.ordering.order[row];
      const Index j = layout.ordering.order[column];
      const int node = grid.node_at(distribution.rows.owner[i], grid_column[j]);
      matrix.pair({node, length(entries[node])}, place);
      entries[node].emplace_back(i, j);
    };
    solver.stays_in_blocks() ? for_each_matrix_entry(solver.blocks(), deal)
                             : for_each_matrix_entry(layout, deal);
  }

  void pair_unknowns() {
    const Ownership& rows = distribution.rows;
    for (Index j = 0; j < layout.columns(); ++j) {
      const Index i = layout.ordering.order[j];
      vector.pair({rows.owner[i], rows.local[i]}, solver.stays_in_blocks()
                                                      ? place_of_unknown(solver.blocks(), j)
                                                      : place_of_unknown(layout, j));
    }
  }

  void count_kept_rows() {
    std::vector<int> keeper(by_row.columns(), -1);
    for (int node = 0; node < nodes; ++node) {
      for (const auto& [i, j] : entries[node]) {
        for (const Index row : {i, j}) {
          if (std::exchange(keeper[row], node) != node)
            row_entries[node] += by_row.pattern.size(row);
        }
      }
    }
  }

  int nodes;
  NodeGrid grid;
  SparseMatrix by_row;  ///< Aᵀ
  Distribution distribution;
  Layout layout;
  DirectSolver solver;
  PivotRule pivots;
  double diagonal_factor;
  std::vector<std::vector<std::pair<Index, Index>>> entries;  ///< that each node forms
  std::vector<Count> row_entries;  ///< in the rows of A that it keeps for that
  Transfer matrix, vector;         ///< from the grid to the factor
};

/// `Storage` is the node's columns or its blocks.
template <class Storage>
class GridNewtonSolver final : public NewtonSolver {
 public:
  GridNewtonSolver(sim::Node& node, Products& products, const GridPlan& plan, Storage factor,
                   Index unknowns)
      : node_(node), products_(products), plan_(plan), factor_(std::move(factor)), x_(unknowns) {
    factor_.pivots = plan.pivots;
    const Count entries = length(plan.entries[node.id()]);
    const Count kept = plan.row_entries[node.id()];
    memory_ = node.hold({kept + 2 * entries, kept + entries + plan.by_row.rows + unknowns});
  }

  void factorize(std::span<const double> h, std::span<const double> g) override {
    d_.resize(h.size());
    for (Index k = 0; k < length(h); ++k) d_[k] = 1 / h[k];
    node_.charge({.divides = length(h), .loop_setups = 1});
    node_.enter_phase("normal_matrix");
    const std::vector<double> formed = plan_.grid.has(node_.id()) ? form(g) : std::vector<double>();
    node_.enter_phase("redistribute");
    std::fill(factor_.values.begin(), factor_.values.end(), 0);
    node_.charge({.word_copies = std::ssize(factor_.values), .loop_setups = 1});
    plan_.matrix.forth(node_, formed, factor_.values);
    plan_.solver.factorize(node_, factor_);
  }

  void solve(std::span<double> f, std::span<double> g) override {
    std::vector<double> weighted(f.size());
    for (Index k = 0; k < length(f); ++k) weighted[k] = d_[k] * f[k];
    node_.charge({.dense_multiply_adds = length(f), .loop_setups = 1});
    std::vector<double> side(g.size());
    products_.multiply(weighted, side);
    for (Index i = 0; i < length(g); ++i) side[i] += g[i];
    node_.charge({.dense_multiply_adds = length(g), .loop_setups = 1});

    node_.enter_phase("redistribute");
    plan_.vector.forth(node_, side, x_);
    plan_.solver.solve(node_, factor_, x_);
    node_.enter_phase("redistribute");
    plan_.vector.back(node_, x_, g);

    std::vector<double> priced(f.size());
    products_.multiply_transposed(g, priced);
    node_.enter_phase("vector");
    for (Index k = 0; k < length(f); ++k) f[k] = d_[k] * (priced[k] - f[k]);
    node_.charge({.dense_multiply_adds = 2 * Count{length(f)}, .loop_setups = 1});
  }

 private:
  /// The node's entries of A·D·Aᵀ + G. It gets its grid row's part of G, and all of D.
  std::vector<double> form(std::span<const double> own_g) {
    const int id = node_.id();
    const auto along_row = [&](std::span<const double> own) {
      return sim::broadcast(node_, plan_.grid.row_of(id), {.reals = {own.begin(), own.end()}},
                            plan_.grid.row_around(id));
    };
    const std::vector<double> g = along_row(own_g).reals;
    const std::vector<double> d =
        sim::all_gather(node_, along_row(d_), plan_.grid.column_around(id)).reals;
    std::vector<double> formed;
    for (const auto& [i, j] : plan_.entries[id]) {
      double& entry = formed.emplace_back(inner_product(i, j, d));
      if (i == j) entry = (entry + g[plan_.distribution.rows.local[i]]) * plan_.diagonal_factor;
    }
    return formed;
  }

  /// Merges two rows of A, and sums aᵢₖ·dₖ·aⱼₖ where they meet.
  double inner_product(Index i, Index j, std::span<const double> d) {
    const SparseMatrix& a = plan_.by_row;
    const std::span<const Index> one = a.rows_of(i);
    const std::span<const Index> other = a.rows_of(j);
    double sum = 0;
    Count met = 0;
    Index p = 0;
    Index q = 0;
    while (p < length(one) && q < length(other)) {
      if (one[p] != other[q]) {
        ++(one[p] < other[q] ? p : q);
        continue;
      }
      const double weight = d[plan_.distribution.columns.gathered(one[p])];
      sum += a.values_of(i)[p++] * weight * a.values_of(j)[q++];
      ++met;
    }
    node_.charge(work_of::merge(Count{p} + q - met) + sim::Work{.dense_multiply_adds = met,
                                                                .indexed_multiply_adds = met,
                                                                .index_steps = 2,
                                                                .word_copies = 1,
                                                                .loop_setups = 1});
    return sum;
  }

  sim::Node& node_;
  Products& products_;
  const GridPlan& plan_;
  Storage factor_;
  std::vector<double> x_;  ///< where the factor's solvers want it
  std::vector<double> d_;
  sim::Reservation memory_;
};

std::unique_ptr<NewtonSolver> make_grid_solver(sim::Node& node, Products& products,
                                               const GridPlan& plan) {
  if (plan.solver.stays_in_blocks()) {
    const BlockLayout& blocks = plan.solver.blocks();
    return std::make_unique<GridNewtonSolver<LocalBlocks>>(
        node, products, plan, LocalBlocks(node, blocks), blocks.parts[node.id()].vector_entries);
  }
  return std::make_unique<GridNewtonSolver<LocalFactor>>(
      node, products, plan, LocalFactor(node, plan.layout),
      length(plan.layout.shares[node.id()].columns));
}

}  // namespace

PreparedSystem grid_system(const SystemProblem& problem, const Options& /*options*/) {
  const auto plan = std::make_shared<const GridPlan>(problem);
  return {.distribution = {plan, &plan->distribution},
          .products = grid_products(problem.program.matrix, plan->distribution.rows),
          .solver = [plan](sim::Node& node,
                           Products& products) { return make_grid_solver(node, products, *plan); },
          .layout = {plan, &plan->layout},
          .figures = {{"system.order", plan->layout.columns()}}};
}

}  // namespace sparsecube
