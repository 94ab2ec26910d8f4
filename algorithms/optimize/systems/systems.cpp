#include <algorithm>
#include <cmath>

#include "algorithms/optimize/systems/direct_system.hpp"
#include "algorithms/optimize/systems/grid/grid_system.hpp"
#include "algorithms/optimize/systems/system.hpp"

namespace sparsecube {
namespace {

/// The columns that had better border the normal matrix than be part of it. A column of c entries
/// gives that matrix c²/2, and as part of a border it gives the factor up to one for each row.
std::vector<Index> dense_columns(const SparseMatrix& a) {
  const double longest_sparse = std::max(50.0, 3 * std::sqrt(a.rows));
  std::vector<Index> dense;
  for (Index j = 0; j < a.columns(); ++j) {
    if (a.pattern.size(j) > longest_sparse) dense.push_back(j);
  }
  if (dense.empty()) return dense;
  std::stable_sort(dense.begin(), dense.end(),
                   [&](Index j, Index k) { return a.pattern.size(j) > a.pattern.size(k); });
  const Count longest = a.pattern.size(dense.front());
  const Count affordable = longest * longest / (2 * Count{a.rows});
  if (affordable < length(dense)) {
    const bool helps = a.pattern.size(dense[affordable]) < longest / 2;
    dense.resize(helps ? affordable : 0);
  }
  std::sort(dense.begin(), dense.end());
  return dense;
}

PreparedSystem normal_system(const SystemProblem& problem, const Options& /*options*/) {
  return direct_system(
      problem, problem.as_published ? std::vector<Index>{} : dense_columns(problem.program.matrix));
}

std::string objection_to_normal(const Program& program, const Options& /*options*/,
                                const Stages& /*stages*/, int /*nodes*/) {
  return program.is_quadratic() ? R"(the objective is quadratic; choose "augmented")" : "";
}

PreparedSystem augmented_system(const SystemProblem& problem, const Options& /*options*/) {
  return direct_system(problem, identity_permutation(problem.program.columns()));
}

}  // namespace

Registry<SystemAlgorithm>& systems() {
  static Registry<SystemAlgorithm> table = [] {
    Registry<SystemAlgorithm> rows(
        "system",
        {{.name = "normal",
          .summary = "Cholesky of A D A' from product sets, bordered by any dense columns",
          .prepare = normal_system,
          .objection = objection_to_normal},
         {.name = "normal-grid",
          .summary =
              "Cholesky of A D A', formed on a grid of nodes (Karypis, Gupta and Kumar 1994)",
          .prepare = grid_system,
          .objection = objection_to_normal},
         {.name = "augmented",
          .summary = "L D L' of the whole Newton matrix, made quasi-definite",
          .prepare = augmented_system}});
    add_block_systems(rows);
    return rows;
  }();
  return table;
}

}  // namespace sparsecube
