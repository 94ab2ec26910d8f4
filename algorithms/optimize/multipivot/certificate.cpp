#include "algorithms/optimize/multipivot/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/errors.hpp"

extern "C" void dgesv_(const int* order, const int* right_hand_sides, double* matrix,
                       const int* matrix_stride, int* pivots, double* solution,
                       const int* solution_stride, int* status);
extern "C" void dgecon_(const char* kind, const int* order, const double* factors,
                        const int* stride, const double* norm, double* reciprocal, double* work,
                        int* integer_work, int* status, std::size_t kind_length);

namespace sparsecube {
namespace {

/// `matrix` is stored by columns. Overwrites b with the solution, and returns the condition number.
double solve_by_lapack(std::vector<double> matrix, std::vector<double>& b) {
  const int order = length(b);
  const int one = 1;
  double norm = 0;
  const auto add_size = [](double sum, double entry) { return sum + std::abs(entry); };
  for (auto column = matrix.begin(); column != matrix.end(); column += order)
    norm = std::max(norm, std::accumulate(column, column + order, 0.0, add_size));
  std::vector<int> pivots(order);
  int status = 0;
  dgesv_(&order, &one, matrix.data(), &order, pivots.data(), b.data(), &order, &status);
  if (status != 0) throw RunError("the last basis is singular");
  std::vector<double> work(4 * b.size());
  double reciprocal = 0;
  dgecon_("1", &order, matrix.data(), &order, &norm, &reciprocal, work.data(), pivots.data(),
          &status, 1);
  return 1 / reciprocal;
}

/// A NaN stays, so that it cannot hide.
void keep_worst(double& worst, double value) {
  if (std::isnan(value) || value > worst) worst = value;
}

/// The largest magnitude, or 1 if all are zero.
double scale_of(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) keep_worst(largest, std::abs(value));
  return largest == 0 ? 1 : largest;
}

}  // namespace

BasisCertificate certify_basis(const DominantProgram& program, std::span<const double> x,
                               std::span<const Index> basis) {
  const std::vector<double>& b = program.objective;
  const std::size_t m = b.size();
  const double size = scale_of(x);
  BasisCertificate result;
  std::vector<double> transposed(m * m);
  std::vector<double> c(m);
  for (Index i = 0; i < program.variables(); ++i) {
    const ConstraintSet set = program.constraints_of(i);
    for (Index q = 0; q < set.size(); ++q) {
      keep_worst(result.violation, (x[i] - set.ceiling(q, x)) / size);
    }
    result.constraints += set.size();
    keep_worst(result.residual, std::abs(x[i] - set.ceiling(basis[i], x)) / size);
    for (Count p = set.pointers[basis[i]]; p < set.pointers[basis[i] + 1]; ++p) {
      transposed[i * m + set.variables[p]] = set.coefficients[p];
    }
    transposed[i * m + i] = 1;
    c[i] = set.bounds[basis[i]];
  }

  std::vector<double> y = b;
  result.condition = solve_by_lapack(std::move(transposed), y);
  const double dual_size = scale_of(y);
  for (const double value : y) keep_worst(result.dual_violation, -value / dual_size);
  const double gap = std::inner_product(c.begin(), c.end(), y.begin(), 0.0) -
                     std::inner_product(b.begin(), b.end(), x.begin(), 0.0);
  result.gap = gap == 0 ? 0 : std::abs(gap) / (std::accumulate(b.begin(), b.end(), 0.0) * size);
  return result;
}

}  // namespace sparsecube
