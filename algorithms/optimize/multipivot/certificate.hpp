#pragma once

#include <span>

#include "algorithms/optimize/multipivot/dominant_program.hpp"

namespace sparsecube {

/// How far a point x and its basis B are from proving each other optimal. The first two are
/// relative to the largest |xᵢ|.
struct BasisCertificate {
  double violation = 0;       ///< the worst of all constraints
  double residual = 0;        ///< of Bx = c
  double dual_violation = 0;  ///< the most negative entry of y = B⁻ᵀb, relative to the largest
  double gap = 0;             ///< |cᵀy - bᵀx| relative to ‖b‖₁ times the largest |xᵢ|
  double condition = 0;       ///< of B, as LAPACK estimates it
  Count constraints = 0;      ///< how many were tested
};

/// Runs on the host, one set at a time, and finds y with LAPACK rather than with the nodes' LU.
BasisCertificate certify_basis(const DominantProgram& program, std::span<const double> x,
                               std::span<const Index> basis);

}  // namespace sparsecube
