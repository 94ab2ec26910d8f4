#pragma once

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

  /// Only analyses the matrix, whose lower triangle is given.
  HostFactor(Index order, std::span<const Entry> lower, Pivots pivots);
  ~HostFactor();

  double operations() const;
  /// Factors the matrix plus `shift` on its diagonal. Returns whether all pivots were as asked.
  bool factorize(double shift = 0);
  std::vector<double> solve(std::vector<double> side);

 private:
  struct Cholmod;
  std::unique_ptr<Cholmod> cholmod_;
};

}  // namespace sparsecube
