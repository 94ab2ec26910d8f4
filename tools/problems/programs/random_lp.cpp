#include <algorithm>
#include <cmath>

#include "algorithms/optimize/entries.hpp"
#include "algorithms/random.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/programs/program_generators.hpp"

namespace sparsecube {
namespace {

/// Each column gets `per_column` entries on average, and at least one, in distinct random rows.
SparseMatrix random_columns(Index rows, Index columns, double per_column, Random& random) {
  SparseMatrix a{.rows = rows};
  Permutation deck = identity_permutation(rows);
  for (Index j = 0; j < columns; ++j) {
    const Index count = std::clamp(static_cast<Index>(per_column + random.uniform()), 1, rows);
    std::vector<double> values;
    for (Index k = 0; k < count; ++k) {
      std::swap(deck[k], deck[k + random.below(rows - k)]);
      const double size = random.uniform(0.1, 1);
      values.push_back(random.below(2) == 0 ? size : -size);
    }
    std::sort(deck.begin(), deck.begin() + count);
    append_column(a, std::span(deck).first(count), values);
  }
  return a;
}

/// Minimizes cᵀx over x ≥ 0, with equations and "at least" rows in turn. The right-hand side comes
/// from a feasible point and the costs from a feasible dual one, so there is an optimum.
Problem generate_random_lp(const Options& options, Count seed) {
  const double rows = options.number("rows");
  const double columns = options.number("columns");
  const double per_column = options.number("density") * rows;
  require_within_limit("order", std::max(rows, columns), "random-lp: the rows or columns");
  require_within_limit("entries", std::max(per_column, 1.0) * columns, "random-lp: the entries");

  Random random(seed);
  Program program{.matrix = random_columns(static_cast<Index>(rows), static_cast<Index>(columns),
                                           per_column, random)};
  std::vector<double> x(program.columns());
  for (double& value : x) value = random.uniform(0.1, 2);
  program.row_lower = program.row_upper = multiply(program.matrix, x);
  std::vector<double> y(program.rows());
  for (Index i = 0; i < program.rows(); ++i) {
    const bool equation = i % 2 == 0;
    y[i] = random.uniform(equation ? -1 : 0.1, 1);
    if (equation) continue;
    program.row_lower[i] -= random.uniform(0.1, 1);
    program.row_upper[i] = infinity;
  }
  program.objective = multiply_transposed(program.matrix, y);
  for (double& cost : program.objective) cost += random.uniform(0.1, 1);
  program.column_lower.assign(program.columns(), 0);
  program.column_upper.assign(program.columns(), infinity);
  return {.program = std::move(program)};
}

}  // namespace

void add_random_lp_generator(Registry<Generator>& table) {
  constexpr double most = 1e9;
  table.add({"random-lp",
             "A random sparse linear program that has an optimum",
             {{"rows", OptionType::integer, "Constraints, half of them equations", 100.0, 1, most},
              {"columns", OptionType::integer, "Variables", 300.0, 1, most},
              {"density", OptionType::number,
               "The share of the matrix that is not zero; every column gets an entry", 0.03, 0, 1}},
             generate_random_lp});
}

}  // namespace sparsecube
