#include "algorithms/optimize/loop/local_program.hpp"

#include <algorithm>
#include <cmath>

#include "sim/collectives.hpp"

namespace sparsecube {

Yardstick::Yardstick(const StandardForm& form, bool as_published) : as_published_(as_published) {
  const Program& program = form.program;
  for (Index i = 0; i < program.rows(); ++i) {
    // The bound nearest to zero is a size that the row's activity must reach.
    const double least = std::max({program.row_lower[i], -program.row_upper[i], 0.0});
    largest_side_ = std::max(largest_side_, least / form.scales.rows[i]);
  }
  for (Index j = 0; j < program.columns(); ++j) {
    const double cost = program.objective[j] / (form.scales.columns[j] * form.scales.objective);
    largest_cost_ = std::max(largest_cost_, std::abs(cost));
  }
}

double Yardstick::weight(double size, double unit, double largest) const {
  const double against_largest = unit / (1 + std::max(largest, std::abs(size) * unit));
  return as_published_ ? against_largest : std::max(1 / (1 + std::abs(size)), against_largest / 10);
}

LocalProgram::LocalProgram(sim::Node& own_node, const StandardForm& whole,
                           const PreparedSystem& system, const Yardstick& yardstick)
    : node(own_node), form(whole), indefinite(system.indefinite) {
  const Program& program = form.program;
  for (const Index j : system.distribution->columns.of_node[node.id()]) {
    add_variable(program.objective[j], program.column_lower[j], program.column_upper[j],
                 form.scales.columns[j], yardstick);
  }
  for (const Index i : system.distribution->rows.of_node[node.id()]) {
    const bool equation = program.row_lower[i] == program.row_upper[i];
    if (!equation) {
      slack_rows.push_back(rows());
      add_variable(0, program.row_lower[i], program.row_upper[i], 1 / form.scales.rows[i],
                   yardstick);
    }
    b.push_back(equation ? program.row_lower[i] : 0);
    row_weight.push_back(yardstick.primal_weight(b.back(), 1 / form.scales.rows[i]));
  }
  slack_d_.resize(slack_rows.size());
  products_ = system.products(node);
  solver_ = system.solver(node, *products_);
  // The data, and the point with its residuals and two directions.
  const Count entries = Count{variables()} + rows() + 2 * Count{length(bounds)};
  memory_ = node.hold({length(bounds) + length(slack_rows), 7 * entries});
}

void LocalProgram::add_variable(double its_cost, double least, double most, double scale,
                                const Yardstick& yardstick) {
  for (const auto& [sign, value] : {std::pair{1.0, least}, std::pair{-1.0, most}}) {
    if (!std::isfinite(value)) continue;
    bounds.push_back({variables(), sign, value, yardstick.primal_weight(value, scale)});
  }
  if (!std::isfinite(least) && !std::isfinite(most)) free_variables.push_back(variables());
  const double cost_unit = 1 / (scale * std::abs(form.scales.objective));
  variable_weight.push_back(yardstick.dual_weight(its_cost, cost_unit));
  cost.push_back(its_cost);
  lower.push_back(least);
  upper.push_back(most);
}

Vector LocalProgram::multiply(std::span<const double> x) {
  Vector result(rows());
  products_->multiply(x.first(columns()), result);
  node.enter_phase("vector");
  for (Index s = 0; s < length(slack_rows); ++s) result[slack_rows[s]] -= x[columns() + s];
  charge_each(length(slack_rows), {.indexed_multiply_adds = 1});
  return result;
}

Vector LocalProgram::multiply_transposed(std::span<const double> y) {
  Vector result(variables());
  products_->multiply_transposed(y, std::span(result).first(columns()));
  node.enter_phase("vector");
  for (Index s = 0; s < length(slack_rows); ++s) result[columns() + s] = -y[slack_rows[s]];
  charge_each(length(slack_rows), {.index_steps = 1, .word_copies = 1});
  return result;
}

Vector LocalProgram::multiply_quadratic(std::span<const double> x) {
  if (!form.program.is_quadratic()) return {};
  Vector result(variables());
  products_->multiply_quadratic(x.first(columns()), std::span(result).first(columns()));
  node.enter_phase("vector");
  return result;
}

void LocalProgram::factorize(std::span<const double> h, double regularization, double shift) {
  Vector shifted(h.begin(), h.begin() + columns());
  for (double& entry : shifted) entry += shift;
  Vector g(rows(), regularization + shift);
  for (Index s = 0; s < length(slack_rows); ++s) {
    slack_d_[s] = 1 / h[columns() + s];
    g[slack_rows[s]] += slack_d_[s];
  }
  charge_each(rows(), {.word_copies = 1});
  charge_each(length(slack_rows), {.indexed_multiply_adds = 1, .divides = 1});
  solver_->factorize(shifted, g);
  node.enter_phase("vector");
}

void LocalProgram::solve(std::span<double> f, std::span<double> g) {
  const std::span<double> of_slacks = f.subspan(columns());
  for (Index s = 0; s < length(slack_rows); ++s) g[slack_rows[s]] -= slack_d_[s] * of_slacks[s];
  charge_each(length(slack_rows), {.indexed_multiply_adds = 1});
  solver_->solve(f.first(columns()), g);
  node.enter_phase("vector");
  for (Index s = 0; s < length(slack_rows); ++s) {
    of_slacks[s] = -slack_d_[s] * (g[slack_rows[s]] + of_slacks[s]);
  }
  charge_each(length(slack_rows), {.dense_multiply_adds = 1, .indexed_multiply_adds = 1});
}

Totals LocalProgram::combine(Totals own) {
  const Index sums = length(own.sums);
  sim::Payload all{.reals = std::move(own.sums)};
  all.reals.insert(all.reals.end(), own.maxima.begin(), own.maxima.end());
  all = sim::all_reduce(node, std::move(all), [&](sim::Payload& into, const sim::Payload& other) {
    for (Index k = 0; k < length(into.reals); ++k) {
      double& mine = into.reals[k];
      mine = k < sums ? mine + other.reals[k] : larger(mine, other.reals[k]);
    }
    charge_each(length(into.reals), {.dense_multiply_adds = 1});
  });
  const auto first_maximum = all.reals.begin() + sums;
  return {{all.reals.begin(), first_maximum}, {first_maximum, all.reals.end()}};
}

void LocalProgram::charge_each(Index entries, const sim::Work& work) {
  node.charge({.dense_multiply_adds = entries * work.dense_multiply_adds,
               .indexed_multiply_adds = entries * work.indexed_multiply_adds,
               .divides = entries * work.divides,
               .index_steps = entries * work.index_steps,
               .word_copies = entries * work.word_copies,
               .loop_setups = 1});
}

}  // namespace sparsecube
