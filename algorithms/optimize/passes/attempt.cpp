#include "algorithms/optimize/passes/attempt.hpp"

#include <cmath>

#include "algorithms/optimize/check/sized_sums.hpp"
#include "algorithms/optimize/loop/dual_affine.hpp"
#include "algorithms/optimize/loop/steps.hpp"
#include "algorithms/optimize/systems/gathered_products.hpp"

namespace sparsecube {
namespace {

/// The nodes' parts of a vector in their endings, joined into a whole one.
struct Collected {
  const std::vector<Ending>& endings;
  const Program& program;
  const Distribution& distribution;

  template <class Part>
  Vector of_rows(Part Ending::*part, Vector Part::*vector) const {
    Vector whole(program.rows());
    for (Index i = 0; i < program.rows(); ++i) {
      whole[i] = (endings[distribution.rows.owner[i]].*part.*vector)[distribution.rows.local[i]];
    }
    return whole;
  }

  /// The columns' entries, then one for each row's slack, which is zero in an equation.
  template <class Part>
  Vector of_variables(Part Ending::*part, Vector Part::*vector) const {
    Vector whole(program.columns() + program.rows());
    for (int node = 0; node < length(endings); ++node) {
      auto next = (endings[node].*part.*vector).begin();
      for (const Index j : distribution.columns.of_node[node]) whole[j] = *next++;
      for (const Index i : distribution.rows.of_node[node]) {
        if (program.row_lower[i] != program.row_upper[i]) whole[program.columns() + i] = *next++;
      }
    }
    return whole;
  }
};

double relative_imbalance(const std::vector<SizedSum>& balances) {
  double largest = 0;
  double terms = 0;
  for (const SizedSum& balance : balances) {
    largest = larger(largest, std::abs(balance.value()));
    terms = larger(terms, balance.terms);
  }
  return largest / (1 + terms);
}

/// Puts the last solve into the Newton equations, with the host's own serial products.
double last_solve_error(const Collected& all) {
  const Program& program = all.program;
  const Vector h = all.of_variables(&Ending::last_solve, &LinearSolve::h);
  const Vector f = all.of_variables(&Ending::last_solve, &LinearSolve::f);
  const Vector dx = all.of_variables(&Ending::last_solve, &LinearSolve::dx);
  const Vector g = all.of_rows(&Ending::last_solve, &LinearSolve::g);
  const Vector dy = all.of_rows(&Ending::last_solve, &LinearSolve::dy);
  const double regularization = all.endings[0].last_solve.regularization;
  std::vector<SizedSum> dual(f.size());
  std::vector<SizedSum> primal(g.size());
  const auto couple = [&](Index i, Index k, double value) {
    primal[i].add(value * dx[k]);
    dual[k].add(value * dy[i]);
  };
  for_each_entry(program.matrix, couple);
  for_each_entry(both_triangles(program.quadratic),
                 [&](Index i, Index j, double value) { dual[i].add(-value * dx[j]); });
  for (Index i = 0; i < program.rows(); ++i) {
    if (program.row_lower[i] != program.row_upper[i]) couple(i, program.columns() + i, -1);
    primal[i].add(regularization * dy[i]);
    primal[i].add(-g[i]);
  }
  for (Index k = 0; k < length(f); ++k) {
    dual[k].add(-h[k] * dx[k]);
    dual[k].add(-f[k]);
  }
  return larger(relative_imbalance(primal), relative_imbalance(dual));
}

PreparedSystem prepare_system(const SystemProblem& problem, const Choice& choice) {
  const SystemAlgorithm& row = systems().at(choice.name);
  PreparedSystem system = row.prepare(problem, choice.options.with_defaults(row.options));
  if (!system.distribution) {
    system.distribution = std::make_shared<const Distribution>(
        pack_rows_and_columns(problem.program.matrix, problem.computer.nodes()));
  }
  if (!system.products) system.products = gathered_products(problem.program, *system.distribution);
  return system;
}

/// A pivot that is no more than its own rounding error belongs to a dependent row.
constexpr PivotRule dependent_rows{.replace = true, .threshold = 1e-15};

}  // namespace

double Attempt::least_error() const {
  double least = infinity;
  for (const Measures& point : history) least = std::min(least, point.error());
  return least;
}

Pass::Pass(StandardForm form, const OptimizerSettings& settings, sim::Multicomputer& computer,
           const AnalysisHooks& hooks)
    : form_(std::move(form)),
      yardstick_(form_, settings.method.as_published),
      problem_{form_.program, settings.stages, computer,
               hooks,         dependent_rows,  settings.method.as_published},
      system_(prepare_system(problem_, settings.system)) {
  // A node program of its own, since only the host can read the clock between it and the loop.
  run_nodes([&](LocalProgram& local) {
    return Ending{.point = settings.method.dual_affine ? dual_affine_start(local)
                                                       : starting_point(local, settings.method)};
  });
  attempt_.layout = system_.layout;
  attempt_.figures = system_.figures;
}

const Attempt& Pass::run(const Method& method) {
  const double start_time = problem_.computer.record().time;
  const auto loop = method.dual_affine ? iterate_dual_affine : iterate;
  run_nodes(
      [&](LocalProgram& local) { return loop(local, endings_[local.node.id()].point, method); });
  attempt_.loop_time += problem_.computer.record().time - start_time;

  const Collected all{endings_, form_.program, *system_.distribution};
  const std::vector<Measures>& history = endings_[0].history;
  if (!attempt_.history.empty()) attempt_.history.pop_back();
  attempt_.history.insert(attempt_.history.end(), history.begin(), history.end());
  attempt_.status = endings_[0].status;
  attempt_.x = all.of_variables(&Ending::point, &Point::x);
  attempt_.x.resize(form_.program.columns());
  attempt_.y = all.of_rows(&Ending::point, &Point::y);
  if (attempt_.status == Status::iteration_limit && length(history) > 1) {
    attempt_.solve_error = last_solve_error(all);
  }
  return attempt_;
}

void Pass::run_nodes(const std::function<Ending(LocalProgram&)>& program) {
  const std::vector<sim::Payload> results = problem_.computer.run([&](sim::Node& node) {
    node.enter_phase("vector");
    LocalProgram local(node, form_, system_, yardstick_);
    return pack(program(local));
  });
  endings_.clear();
  for (const sim::Payload& result : results) endings_.push_back(unpack_ending(result));
}

}  // namespace sparsecube
