#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// A serial factorization of a symmetric matrix by CHOLMOD, on the host and off the clock.
/// Throws RunError if memory runs out.
class HostFactor {
 public:
  enum class Pivots { positive, of_either_sign };
  /// `given` keeps the matrix's own but for a postorder, which moves the factor's entries without
  /// changing them.
  enum class Order { given, amd };
  using VisitColumn = std::function<void(Index, std::span<const Index>, const double*)>;

  /// Only analyses the matrix.
  HostFactor(const SymmetricMatrix& a, Order order, Pivots pivots = Pivots::positive);
  ~HostFactor();

  double operations() const;
  /// Factors the matrix plus `shift` on its diagonal. Returns whether all pivots were as asked.
  bool factorize(double shift = 0);
  /// Overwrites x with A⁻¹·x.
  void solve(std::span<double> x);
  /// Calls visit(column, rows, values) for each column of a factor with positive pivots, in the
  /// matrix's numbering and diagonal first.
  void for_each_column(const VisitColumn& visit) const;

 private:
  struct Cholmod;
  std::unique_ptr<Cholmod> cholmod_;
};

}  // namespace sparsecube
