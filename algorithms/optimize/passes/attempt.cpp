#include "algorithms/optimize/passes/attempt.hpp"

#include <cmath>

#include "algorithms/optimize/entries.hpp"
#include "algorithms/optimize/loop/iteration.hpp"
#include "algorithms/optimize/loop/steps.hpp"
#include "algorithms/optimize/systems/gathered_products.hpp"

namespace sparsecube {
namespace {

/// Vectors end to end, with their lengths.
sim::Payload pack_vectors(std::initializer_list<std::span<const double>> vectors) {
  sim::Payload payload;
  for (const std::span<const double> vector : vectors) {
    payload.integers.push_back(length(vector));
    payload.reals.insert(payload.reals.end(), vector.begin(), vector.end());
  }
  return payload;
}

Vector unpack_vector(const sim::Payload& payload, int which) {
  auto first = payload.reals.begin();
  for (int k = 0; k < which; ++k) first += payload.integers[k];
  return {first, first + payload.integers[which]};
}

/// The vectors that a node hands in after the loop.
enum Part { part_scalars, part_history, part_x, part_y, part_h, part_f, part_g, part_dx, part_dy };

sim::Payload hand_in(const Ending& ending) {
  Vector history;
  for (const Measures& m : ending.history) {
    history.insert(history.end(), {m.primal_objective, m.dual_objective, m.primal_residual,
                                   m.dual_residual, m.gap});
  }
  const LinearSolve& solve = ending.last_solve;
  const Vector scalars{static_cast<double>(ending.status), solve.regularization};
  return pack_vectors({scalars, history, ending.point.x, ending.point.y, solve.h, solve.f, solve.g,
                       solve.dx, solve.dy});
}

std::vector<Measures> history_in(const sim::Payload& payload) {
  const Vector v = unpack_vector(payload, part_history);
  std::vector<Measures> history;
  for (std::size_t k = 0; k < v.size(); k += 5) {
    history.push_back({v[k], v[k + 1], v[k + 2], v[k + 3], v[k + 4]});
  }
  return history;
}

/// The nodes' results, joined into whole vectors.
struct Collected {
  const std::vector<sim::Payload>& results;
  const Program& program;
  const Distribution& distribution;

  Vector of_rows(Part part) const {
    Vector whole(program.rows());
    for (int node = 0; node < length(results); ++node) {
      const Vector own = unpack_vector(results[node], part);
      for (const Index i : distribution.rows.of_node[node]) {
        whole[i] = own[distribution.rows.local[i]];
      }
    }
    return whole;
  }

  /// The columns' entries, then one for each row's slack, which is zero in an equation.
  Vector of_variables(Part part) const {
    Vector whole(program.columns() + program.rows());
    for (int node = 0; node < length(results); ++node) {
      const Vector own = unpack_vector(results[node], part);
      auto next = own.begin();
      for (const Index j : distribution.columns.of_node[node]) whole[j] = *next++;
      for (const Index i : distribution.rows.of_node[node]) {
        if (program.row_lower[i] != program.row_upper[i]) whole[program.columns() + i] = *next++;
      }
    }
    return whole;
  }
};

/// A sum that should be zero, and the size of its terms.
struct Balance {
  double sum = 0;
  double terms = 0;

  void add(double term) {
    sum += term;
    terms += std::abs(term);
  }
};

double relative_imbalance(const std::vector<Balance>& balances) {
  Balance largest;
  for (const auto& [sum, terms] : balances) {
    largest = {larger(largest.sum, std::abs(sum)), larger(largest.terms, terms)};
  }
  return largest.sum / (1 + largest.terms);
}

/// Puts the last solve into the Newton equations, with the host's own serial products.
double last_solve_error(const Collected& all) {
  const Program& program = all.program;
  const Vector h = all.of_variables(part_h);
  const Vector f = all.of_variables(part_f);
  const Vector dx = all.of_variables(part_dx);
  const Vector g = all.of_rows(part_g);
  const Vector dy = all.of_rows(part_dy);
  const double regularization = unpack_vector(all.results[0], part_scalars)[1];
  std::vector<Balance> dual(f.size());
  std::vector<Balance> primal(g.size());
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

}  // namespace

Attempt attempt(const Program& program, const OptimizerSettings& settings,
                sim::Multicomputer& computer, const AnalysisHooks& hooks) {
  const Method& method = settings.method;
  const StandardForm form = standard_form(program, method.as_published);
  const Yardstick yardstick(form, method.as_published);
  // A pivot that is no more than its own rounding error belongs to a dependent row.
  const PivotRule pivots{.replace = true, .threshold = 1e-15};
  const SystemProblem problem{form.program, settings.stages, computer,
                              hooks,        pivots,          method.as_published};
  const PreparedSystem system = prepare_system(problem, settings.system);

  // Two node programs, since only the host can read the clock between them.
  const std::vector<sim::Payload> starts = computer.run([&](sim::Node& node) {
    node.enter_phase("vector");
    LocalProgram local(node, form, system, yardstick);
    const Point point = starting_point(local);
    return pack_vectors({point.x, point.y, point.t, point.z});
  });
  const double start_time = computer.record().time;
  const std::vector<sim::Payload> results = computer.run([&](sim::Node& node) {
    node.enter_phase("vector");
    LocalProgram local(node, form, system, yardstick);
    const auto part = [&](int which) { return unpack_vector(starts[node.id()], which); };
    return hand_in(iterate(local, {part(0), part(1), part(2), part(3)}, method));
  });

  const Collected all{results, form.program, *system.distribution};
  Vector x = all.of_variables(part_x);
  x.resize(form.program.columns());
  Attempt outcome{
      .status = static_cast<Status>(static_cast<int>(unpack_vector(results[0], part_scalars)[0])),
      .x = original_point(form, program, x),
      .y = original_duals(form, all.of_rows(part_y)),
      .direction = original_direction(form, program, x),
      .history = history_in(results[0]),
      .loop_time = computer.record().time - start_time,
      .layout = system.layout,
      .figures = system.figures};
  if (outcome.status == Status::iteration_limit && outcome.iterations() > 0) {
    outcome.solve_error = last_solve_error(all);
  }
  return outcome;
}

}  // namespace sparsecube
