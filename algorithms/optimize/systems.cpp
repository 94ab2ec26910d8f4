#include <algorithm>
#include <cmath>

#include "algorithms/optimize/direct_system.hpp"
#include "algorithms/optimize/system.hpp"

namespace sparsecube {
namespace {

/// A column is dense if it is far longer than the others, and its outer product alone would give
/// the normal matrix several entries for each row.
std::vector<Index> dense_columns(const SparseMatrix& a) {
  const double mean = static_cast<double>(a.nonzeros()) / std::max(a.columns(), 1);
  const double longest_sparse = std::max({50.0, 10 * mean, 3 * std::sqrt(a.rows)});
  std::vector<Index> dense;
  for (Index j = 0; j < a.columns(); ++j) {
    if (a.pattern.size(j) > longest_sparse) dense.push_back(j);
  }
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
         {.name = "augmented",
          .summary = "L D L' of the whole Newton matrix, made quasi-definite",
          .prepare = augmented_system}});
    add_block_systems(rows);
    return rows;
  }();
  return table;
}

}  // namespace sparsecube
