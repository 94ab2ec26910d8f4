#include "algorithms/sparse/reference.hpp"

#include <cholmod.h>

#include <cmath>
#include <limits>

#include "sim/errors.hpp"

namespace sparsecube {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// The larger of two magnitudes, where NaN counts as infinite.
double worse(double so_far, double value) {
  return std::isnan(value) ? unbounded : std::max(so_far, std::abs(value));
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

  bool computed() const { return factor_ && common_.status >= CHOLMOD_OK; }
  bool positive_definite() const { return factor_->minor == factor_->n; }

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
  cholmod_common common_{};
  cholmod_factor* factor_ = nullptr;
};

}  // namespace

FactorComparison compare_with_cholmod(const SymmetricMatrix& a, const FactorView& factor) {
  const CholmodFactor reference(a);
  if (!reference.computed()) throw RunError("CHOLMOD has too little memory for the check");
  if (!reference.positive_definite()) return {unbounded, 0};

  std::vector<double> scale(a.order());
  for (Index j = 0; j < a.order(); ++j) scale[j] = 1 / std::sqrt(a.lower.values_of(j).front());
  double difference = 0;
  double cancellation = 1;
  std::vector<double> gap(a.order());
  const auto settle = [&](Index i) {
    difference = worse(difference, gap[i] * scale[i]);
    gap[i] = 0;
  };
  reference.for_each_column([&](Index j, std::span<const Index> rows, const double* values) {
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
  return {difference, std::min(allowance * cancellation, cap)};
}

double backward_error(const SymmetricMatrix& a, std::span<const double> x,
                      std::span<const double> b) {
  std::vector<double> row_sums(a.order());
  for (Index j = 0; j < a.order(); ++j) {
    const std::span<const Index> rows = a.lower.rows_of(j);
    for (Index p = 0; p < length(rows); ++p) {
      row_sums[j] += std::abs(a.lower.values_of(j)[p]);
      if (rows[p] != j) row_sums[rows[p]] += std::abs(a.lower.values_of(j)[p]);
    }
  }
  const auto norm = [](std::span<const double> values) {
    double largest = 0;
    for (const double value : values) largest = worse(largest, value);
    return largest;
  };
  std::vector<double> residual = multiply(a, x);
  for (Index i = 0; i < a.order(); ++i) residual[i] -= b[i];
  if (norm(residual) == 0) return 0;
  const double size = norm(row_sums) * norm(x) + norm(b);
  return std::isfinite(size) ? norm(residual) / size : unbounded;
}

}  // namespace sparsecube
