#pragma once

#include <functional>
#include <span>
#include <vector>

#include "algorithms/factor/blocks/block.hpp"

/// The host's arithmetic on blocks of a factor L·S·Lᵀ, with OpenBLAS on one thread. Nothing here is
/// charged; `Kernels` does that.
namespace sparsecube {

class DenseArithmetic {
 public:
  /// `signs` is the diagonal of S by position, or empty for the identity.
  explicit DenseArithmetic(std::span<const double> signs);

  /// Subtracts a·S·bᵀ from the target, in the rows of `a` and in the columns that are rows of `b`.
  /// The rows of `b` come before those of `a`, or are the first of them.
  void subtract_product(const Block& target, const Block& a, const Block& b);
  /// Factors a diagonal block. root(position, pivot) gives the factor's diagonal entries.
  void factor(const Block& diagonal, const std::function<double(Index, double)>& root);
  /// Turns rows beneath a factored diagonal block into rows of the factor.
  void solve(const Block& diagonal, const Block& below) const;

 private:
  double sign(Index position) const { return signs_.empty() ? 1 : signs_[position]; }
  Block with_signs(const Block& b);
  void multiply(double alpha, const Block& a, const Block& b, double beta, double* product,
                Count stride) const;
  void subtract_by_columns(const Block& target, const Block& a, const Block& b,
                           std::span<const Index> places);
  void subtract_slice(const Block& target, const Block& a, const Block& b,
                      std::span<const Index> places);
  void factor_narrow(const Block& diagonal, const std::function<double(Index, double)>& root) const;
  void solve_narrow(const Block& diagonal, const Block& below) const;

  std::span<const double> signs_;
  std::vector<double> signed_, product_;
  std::vector<Index> row_places_, column_places_;
};

/// Sets `places` to where each of `some` stands in `all`. Both ascend.
void find_places(std::span<const Index> all, std::span<const Index> some,
                 std::vector<Index>& places);

}  // namespace sparsecube
