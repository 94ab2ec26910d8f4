#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "algorithms/optimize/entries.hpp"
#include "algorithms/optimize/program.hpp"
#include "algorithms/sparse/vectors.hpp"

namespace sparsecube {

/// A sum in extended precision, and the sum of its terms' magnitudes.
struct SizedSum {
  long double sum = 0;
  double terms = 0;

  void add(long double term) {
    sum += term;
    terms += std::abs(static_cast<double>(term));
  }
  void add(double a, double b) { add(static_cast<long double>(a) * b); }
  double value() const { return static_cast<double>(sum); }
  /// How much of its terms the sum keeps.
  double share() const { return terms == 0 ? 0 : std::abs(value()) / terms; }
};

/// A·x.
inline std::vector<SizedSum> sized_product(const SparseMatrix& a, std::span<const double> x) {
  std::vector<SizedSum> sums(a.rows);
  for_each_entry(a, [&](Index i, Index j, double value) { sums[i].add(value, x[j]); });
  return sums;
}

/// -Aᵀ·y.
inline std::vector<SizedSum> sized_prices(const SparseMatrix& a, std::span<const double> y) {
  std::vector<SizedSum> sums(a.columns());
  for_each_entry(a, [&](Index i, Index j, double value) { sums[j].add(-value, y[i]); });
  return sums;
}

/// c + Q·x - Aᵀ·y.
inline std::vector<SizedSum> sized_reduced_costs(const Program& program, std::span<const double> x,
                                                 std::span<const double> y) {
  std::vector<SizedSum> sums = sized_prices(program.matrix, y);
  for (Index j = 0; j < program.columns(); ++j) sums[j].add(program.objective[j]);
  for_each_entry(both_triangles(program.quadratic),
                 [&](Index i, Index j, double value) { sums[i].add(value, x[j]); });
  return sums;
}

}  // namespace sparsecube
