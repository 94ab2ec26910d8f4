#include "algorithms/sparse/reference.hpp"

#include <cholmod.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "algorithms/random.hpp"
#include "sim/errors.hpp"

namespace sparsecube {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The larger of two magnitudes, where NaN counts as infinite.
double worse(double so_far, double value) {
  return std::isnan(value) ? unbounded : std::max(so_far, std::abs(value));
}

double largest_size(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0, worse);
}

/// The infinity norm of the matrix with each row and column i multiplied by scale[i].
double scaled_norm(const SymmetricMatrix& a, std::span<const double> scale) {
  std::vector<double> row_sums(a.order());
  for (Index j = 0; j < a.order(); ++j) {
    const double* value = a.lower.values_of(j).data();
    for (const Index i : a.lower.rows_of(j)) {
      const double size = std::abs(*value++) * scale[i] * scale[j];
      row_sums[j] += size;
      if (i != j) row_sums[i] += size;
    }
  }
  return largest_size(row_sums);
}

/// What scales a positive definite matrix to a unit diagonal.
std::vector<double> unit_diagonal_scale(const SymmetricMatrix& a) {
  std::vector<double> scale(a.order());
  for (Index j = 0; j < a.order(); ++j) scale[j] = 1 / std::sqrt(a.lower.values_of(j).front());
  return scale;
}

/// CHOLMOD's supernodal factor of a matrix. It keeps our ordering but for a postorder, which moves
/// the factor's entries without changing them.
class CholmodFactor {
 public:
  using Long = SuiteSparse_long;

  explicit CholmodFactor(const SymmetricMatrix& a) {
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_GIVEN;
    common_.supernodal = CHOLMOD_SUPERNODAL;
    const SparseMatrix& lower = a.lower;
    cholmod_sparse* matrix = cholmod_l_allocate_sparse(a.order(), a.order(), lower.nonzeros(), 1, 1,
                                                       -1, CHOLMOD_REAL, &common_);
    if (!matrix) return;
    const auto& [pointers, rows] = lower.pattern;
    std::copy(pointers.begin(), pointers.end(), static_cast<Long*>(matrix->p));
    std::copy(rows.begin(), rows.end(), static_cast<Long*>(matrix->i));
    std::copy(lower.values.begin(), lower.values.end(), static_cast<double*>(matrix->x));
    const Permutation identity = identity_permutation(a.order());
    std::vector<Long> given(identity.begin(), identity.end());
    factor_ = cholmod_l_analyze_p(matrix, given.data(), nullptr, 0, &common_);
    if (factor_) cholmod_l_factorize(matrix, factor_, &common_);
    cholmod_l_free_sparse(&matrix, &common_);
  }
  ~CholmodFactor() {
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_finish(&common_);
  }
  CholmodFactor(const CholmodFactor&) = delete;
  CholmodFactor& operator=(const CholmodFactor&) = delete;

  /// Ask this first.
  bool positive_definite() const {
    require(factor_ && common_.status >= CHOLMOD_OK);
    return factor_->minor == factor_->n;
  }

  /// Overwrites x with A⁻¹·x.
  void solve(std::span<double> x) {
    const std::size_t n = x.size();
    cholmod_dense right{n, 1, n, n, x.data(), nullptr, CHOLMOD_REAL, CHOLMOD_DOUBLE};
    cholmod_dense* solution = cholmod_l_solve(CHOLMOD_A, factor_, &right, &common_);
    require(solution != nullptr);
    std::copy_n(static_cast<const double*>(solution->x), n, x.begin());
    cholmod_l_free_dense(&solution, &common_);
  }

  /// Calls visit(column, rows, values) for each column, in our numbering and diagonal first.
  template <class Visit>
  void for_each_column(Visit visit) const {
    const auto array = [](void* data) { return static_cast<const Long*>(data); };
    const Long* first_column = array(factor_->super);
    const Long* first_row = array(factor_->pi);
    std::vector<Index> rows;
    for (std::size_t s = 0; s < factor_->nsuper; ++s) {
      rows.clear();
      for (Long p = first_row[s]; p < first_row[s + 1]; ++p) {
        rows.push_back(static_cast<Index>(array(factor_->Perm)[array(factor_->s)[p]]));
      }
      const double* block = static_cast<const double*>(factor_->x) + array(factor_->px)[s];
      for (Long c = 0; c < first_column[s + 1] - first_column[s]; ++c) {
        visit(rows[c], std::span<const Index>(rows).subspan(c), block + c * rows.size() + c);
      }
    }
  }

 private:
  static void require(bool succeeded) {
    if (!succeeded) throw RunError("CHOLMOD has too little memory for the check");
  }

  cholmod_common common_{};
  cholmod_factor* factor_ = nullptr;
};

/// Inverse iteration finds the scaled matrix's least eigenvalue, from above. The nearer that is to
/// zero, the sooner it stands out, so two steps tell a singular matrix from a sound one.
double condition_from(CholmodFactor& factor, const SymmetricMatrix& a,
                      std::span<const double> scale) {
  constexpr int steps = 2;
  Random random(0);
  std::vector<double> x(a.order());
  for (double& entry : x) entry = random.uniform(-1, 1);
  const auto norm = [&x] {
    return std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
  };
  for (int step = 0; step < steps; ++step) {
    const double size = norm();
    for (Index i = 0; i < a.order(); ++i) x[i] = x[i] / size / scale[i];
    factor.solve(x);
    for (Index i = 0; i < a.order(); ++i) x[i] /= scale[i];
  }
  return worse(1, scaled_norm(a, scale) * norm());
}

}  // namespace

double estimate_condition(const SymmetricMatrix& a) {
  CholmodFactor factor(a);
  return factor.positive_definite() ? condition_from(factor, a, unit_diagonal_scale(a)) : unbounded;
}

FactorComparison compare_with_cholmod(const SymmetricMatrix& a, const FactorView& factor) {
  CholmodFactor reference(a);
  if (!reference.positive_definite()) return {.difference = unbounded, .condition = unbounded};

  const std::vector<double> scale = unit_diagonal_scale(a);
  std::vector<double> differences(a.order());
  double cancellation = 1;
  std::vector<double> gap(a.order());
  reference.for_each_column([&](Index j, std::span<const Index> rows, const double* values) {
    const auto settle = [&](Index i) {
      differences[j] = worse(differences[j], gap[i] * scale[i]);
      gap[i] = 0;
    };
    const std::span<const double> ours = factor.columns[j];
    const std::span<const Index> our_rows = factor.pattern[j];
    gap[j] = ours[0];
    for (Index p = 0; p < length(our_rows); ++p) gap[our_rows[p]] = ours[p + 1];
    for (Index p = 0; p < length(rows); ++p) {
      gap[rows[p]] -= values[p];
      settle(rows[p]);
    }
    for (const Index i : our_rows) {
      if (gap[i] != 0) settle(i);
    }
    cancellation = std::max(cancellation, std::pow(values[0] * scale[j], -2));
  });
  // The largest ratio of a diagonal entry to its pivot is a lower estimate of the scaled condition
  // number. The allowance beside it covers the shortfall, and the cap keeps the check a check.
  constexpr double allowance = 1e-10;
  constexpr double cap = 1e-3;
  const double tolerance = std::min(allowance * cancellation, cap);
  const auto wrong = std::find_if(differences.begin(), differences.end(),
                                  [&](double difference) { return difference > tolerance; });
  return {largest_size(differences), tolerance, static_cast<Index>(wrong - differences.begin()),
          condition_from(reference, a, scale)};
}

double backward_error(const SymmetricMatrix& a, std::span<const double> x,
                      std::span<const double> b) {
  std::vector<double> residual = multiply(a, x);
  for (Index i = 0; i < a.order(); ++i) residual[i] -= b[i];
  if (largest_size(residual) == 0) return 0;
  const double size =
      scaled_norm(a, std::vector<double>(a.order(), 1)) * largest_size(x) + largest_size(b);
  return std::isfinite(size) ? largest_size(residual) / size : unbounded;
}

}  // namespace sparsecube
