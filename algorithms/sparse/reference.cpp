#include "algorithms/sparse/reference.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "algorithms/random.hpp"
#include "algorithms/sparse/host_factor.hpp"
#include "algorithms/sparse/vectors.hpp"

namespace sparsecube {
namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();

double worse(double so_far, double value) { return worst_of(so_far, std::abs(value)); }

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

/// Inverse iteration finds the scaled matrix's least eigenvalue, from above. The nearer that is to
/// zero, the sooner it stands out, so two steps tell a singular matrix from a sound one.
double condition_from(HostFactor& factor, const SymmetricMatrix& a, std::span<const double> scale) {
  constexpr int steps = 2;
  Random random(0);
  std::vector<double> x(a.order());
  for (double& entry : x) entry = random.uniform(-1, 1);
  const auto norm = [&x] { return std::sqrt(squared_length(x)); };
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
  HostFactor factor(a, HostFactor::Order::given);
  return factor.factorize() ? condition_from(factor, a, unit_diagonal_scale(a)) : unbounded;
}

FactorComparison compare_with_cholmod(const SymmetricMatrix& a, const FactorView& factor) {
  HostFactor reference(a, HostFactor::Order::given);
  if (!reference.factorize()) return {.difference = unbounded, .condition = unbounded};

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
