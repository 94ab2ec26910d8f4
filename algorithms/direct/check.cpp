#include "algorithms/direct/check.hpp"

#include <fmt/format.h>

#include <cmath>

#include "algorithms/factor/local_factor.hpp"

namespace sparsecube {
namespace {

constexpr double most_backward_error = 1e-12;
constexpr const char* cure_for_singular =
    "Ax = b has no solution or many; fix an unknown in each part that floats, or add to the "
    "diagonal";

/// A + share·diag(A), with a tiny entry where the diagonal has none.
SymmetricMatrix with_raised_diagonal(const SymmetricMatrix& a, double share) {
  constexpr double tiny = 1e-200;
  std::vector<Entry> entries;
  for (Index j = 0; j < a.order(); ++j) {
    entries.push_back({j, j, tiny});
    const double* value = a.lower.values_of(j).data();
    for (const Index i : a.lower.rows_of(j))
      entries.push_back({i, j, *value++ * (i == j ? 1 + share : 1)});
  }
  return {assemble(a.order(), a.order(), entries)};
}

/// For a matrix that is not safely positive definite: whether it misses by no more than rounding,
/// be that in the arithmetic or in the seven or so digits of a file.
bool is_semidefinite(const SymmetricMatrix& a) {
  constexpr double rounding = 1e-6;
  return std::isfinite(estimate_condition(with_raised_diagonal(a, rounding)));
}

std::string fault_in(const CholeskyCheck& check, const Layout& layout) {
  const FactorComparison& factor = check.factor;
  if (!factor.agrees()) {
    return fmt::format(
        "the factor is wrong: its first wrong column is {} in elimination order, which is "
        "column {} of the input (both from 1), and is mapped to node {}. The factor is up to "
        "{:.3g} from CHOLMOD's, and rounding explains {:.3g}",
        factor.first_wrong_column + 1, layout.ordering.order[factor.first_wrong_column] + 1,
        layout.owner(factor.first_wrong_column), factor.difference, factor.tolerance);
  }
  if (check.residual < most_backward_error) return "";
  return fmt::format(
      "the factor agrees with CHOLMOD's, but the solution's backward error is {:.3g}, and {:g} is "
      "allowed",
      check.residual, most_backward_error);
}

}  // namespace

CholeskyCheck check_cholesky(const SymmetricMatrix& a, std::span<const double> b,
                             const CholeskyOutcome& outcome) {
  CholeskyCheck check{backward_error(a, outcome.solution, b),
                      compare_with_cholmod(outcome.permuted, outcome.factor())};
  const double condition = check.factor.condition;
  if (std::isinf(condition) && !is_semidefinite(outcome.permuted)) {
    check.remarks.fault = "the matrix is not positive definite, which the factorization missed";
    return check;
  }
  check.remarks = judge_condition(condition, "the matrix", cure_for_singular);
  if (check.remarks.fault.empty()) check.remarks.fault = fault_in(check, outcome.layout);
  return check;
}

std::string explain_bad_pivot(const SymmetricMatrix& permuted, std::string_view error,
                              const std::string& factorization) {
  if (estimate_condition(permuted) < singular_condition) {
    return fmt::format(
        "the factorization \"{}\" is wrong: {}, though the matrix is positive definite. The first "
        "wrong column is that one of the input, or one eliminated before it",
        factorization, error.substr(PivotRule::failure.size()));
  }
  if (!is_semidefinite(permuted)) return std::string(error);
  return fmt::format("{}. It is singular, or within rounding of that: {}", error,
                     cure_for_singular);
}

}  // namespace sparsecube
