#include "algorithms/optimize/systems/direct_system.hpp"

#include "algorithms/direct/direct_solver.hpp"
#include "algorithms/factor/column_work.hpp"
#include "algorithms/optimize/systems/reduced_matrix.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {
namespace {

/// The read-only tables that the host gives the nodes.
struct DirectPlan {
  DirectPlan(const SystemProblem& problem, std::vector<Index> kept)
      : distribution(pack_rows_and_columns(problem.program.matrix, problem.computer.nodes())),
        matrix(problem, distribution.columns, std::move(kept)),
        solver(matrix.layout(), problem.stages, problem.computer.machine()),
        pivots(problem.pivots),
        diagonal_factor(problem.diagonal_factor()),
        eliminates(length(matrix.kept()) < problem.program.columns()),
        in_factor(matrix.layout().mapping.owner, problem.computer.nodes()),
        place(inverse(matrix.layout().ordering.order)) {
    solver.charge_planning(problem.computer);
    // Each product of a product set is computed, and stored with the index of its weight.
    if (const Count products = matrix.products(); products > 0) {
      problem.computer.charge_host(
          "planning", sim::Work{.indexed_multiply_adds = products} + work_of::pick(products));
    }
    std::vector<Index> owner = distribution.rows.owner;
    for (const Index j : matrix.kept()) owner.push_back(distribution.columns.owner[j]);
    in_vectors = {std::move(owner), problem.computer.nodes()};
  }

  Distribution distribution;
  ReducedMatrix matrix;
  DirectSolver solver;
  PivotRule pivots;
  double diagonal_factor;
  bool eliminates;
  Ownership in_vectors;  ///< of the unknowns: a node's rows, then its kept columns
  Ownership in_factor;   ///< of the unknowns in elimination order
  Permutation place;     ///< of each unknown in that order
};

class DirectNewtonSolver final : public NewtonSolver {
 public:
  DirectNewtonSolver(sim::Node& node, Products& products, const DirectPlan& plan)
      : node_(node), products_(products), plan_(plan), factor_(node, plan.matrix.layout()) {
    factor_.pivots = plan.pivots;
    const Index rows = length(plan.distribution.rows.owner);
    for (const Index unknown : plan.in_vectors.of_node[node.id()]) {
      from_factor_.push_back(plan.in_factor.gathered(plan.place[unknown]));
      if (unknown < rows) continue;
      kept_.push_back(plan.distribution.columns.local[plan.matrix.kept()[unknown - rows]]);
    }
    for (const Index j : factor_.share().columns) {
      from_vectors_.push_back(plan.in_vectors.gathered(factor_.layout().ordering.order[j]));
    }
    d_.resize(plan.distribution.columns.of_node.size(node.id()));
    sim::Words words = plan.matrix.storage(node.id());
    words.integers += length(from_factor_) + length(from_vectors_) + length(kept_);
    words.reals += 2 * Count{length(d_)} + length(from_factor_) + length(from_vectors_);
    memory_ = node.hold(words);
  }

  void factorize(std::span<const double> h, std::span<const double> g) override {
    for (Index k = 0; k < length(h); ++k) d_[k] = 1 / h[k];
    std::vector<double> diagonal(g.begin(), g.end());
    for (const Index k : kept_) {
      d_[k] = 0;
      diagonal.push_back(-h[k]);
    }
    node_.charge(
        {.divides = length(h) - length(kept_), .word_copies = length(diagonal), .loop_setups = 2});
    diagonal = exchange(std::move(diagonal), from_vectors_);

    node_.enter_phase("normal_matrix");
    const sim::Payload d =
        plan_.eliminates ? sim::all_gather(node_, {.reals = d_}) : sim::Payload{};
    if (plan_.eliminates) node_.charge({.word_copies = length(d_)});  // into the gathered vector
    plan_.matrix.form(node_, d.reals, factor_);
    for (Index c = 0; c < factor_.columns(); ++c) {
      double& entry = factor_.column(c)[0];
      entry = (entry + diagonal[c]) * plan_.diagonal_factor;
    }
    node_.charge({.indexed_multiply_adds = factor_.columns(), .loop_setups = 1});
    plan_.solver.factorize(node_, factor_);
  }

  void solve(std::span<double> f, std::span<double> g) override {
    std::vector<double> x = exchange(reduced_right_side(f, g), from_vectors_);
    plan_.solver.solve(node_, factor_, x);
    x = exchange(std::move(x), from_factor_);
    std::copy_n(x.begin(), g.size(), g.begin());
    if (plan_.eliminates) recover_eliminated(f, g);
    for (Index k = 0; k < length(kept_); ++k) f[kept_[k]] = x[g.size() + k];
    node_.charge({.index_steps = length(kept_), .word_copies = length(kept_)});
  }

 private:
  /// g + A·D·f, followed by the kept columns' entries of f.
  std::vector<double> reduced_right_side(std::span<const double> f, std::span<const double> g) {
    std::vector<double> side(g.size());
    if (plan_.eliminates) {
      std::vector<double> weighted(f.size());
      for (Index k = 0; k < length(f); ++k) weighted[k] = d_[k] * f[k];
      node_.charge({.dense_multiply_adds = length(f), .loop_setups = 1});
      products_.multiply(weighted, side);
      node_.enter_phase("vector");
    }
    for (Index i = 0; i < length(g); ++i) side[i] += g[i];
    for (const Index k : kept_) side.push_back(f[k]);
    node_.charge(
        {.dense_multiply_adds = length(g), .word_copies = length(kept_), .loop_setups = 2});
    return side;
  }

  /// Overwrites f with D·(Aᵀ·dy - f).
  void recover_eliminated(std::span<double> f, std::span<const double> dy) {
    std::vector<double> priced(f.size());
    products_.multiply_transposed(dy, priced);
    node_.enter_phase("vector");
    for (Index k = 0; k < length(f); ++k) f[k] = d_[k] * (priced[k] - f[k]);
    node_.charge({.dense_multiply_adds = 2 * Count{length(f)}, .loop_setups = 1});
  }

  /// Moves a vector to the other distribution: all of it is gathered, and each node picks its part.
  std::vector<double> exchange(std::vector<double> own, std::span<const Index> wanted) {
    node_.enter_phase("redistribute");
    const std::vector<double> whole = sim::all_gather(node_, {.reals = std::move(own)}).reals;
    std::vector<double> part(wanted.size());
    for (Index k = 0; k < length(wanted); ++k) part[k] = whole[wanted[k]];
    node_.charge(work_of::pick(length(wanted)));
    return part;
  }

  sim::Node& node_;
  Products& products_;
  const DirectPlan& plan_;
  LocalFactor factor_;
  std::vector<Index> kept_;  ///< places among the node's columns
  std::vector<Index> from_vectors_;
  std::vector<Index> from_factor_;
  std::vector<double> d_;  ///< zero in the kept columns
  sim::Reservation memory_;
};

}  // namespace

PreparedSystem direct_system(const SystemProblem& problem, std::vector<Index> kept) {
  const auto plan = std::make_shared<const DirectPlan>(problem, std::move(kept));
  return {.distribution = {plan, &plan->distribution},
          .solver =
              [plan](sim::Node& node, Products& products) {
                return std::make_unique<DirectNewtonSolver>(node, products, *plan);
              },
          .indefinite = !plan->matrix.kept().empty(),
          .layout = {plan, &plan->matrix.layout()},
          .figures = {{"system.order", plan->matrix.layout().columns()},
                      {"system.kept_columns", length(plan->matrix.kept())},
                      {"system.products", static_cast<double>(plan->matrix.products())}}};
}

}  // namespace sparsecube
