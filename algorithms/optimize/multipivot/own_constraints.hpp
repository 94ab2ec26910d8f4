#pragma once

#include <span>
#include <vector>

#include "algorithms/dense/wrapped_lu.hpp"
#include "algorithms/optimize/multipivot/dominant_program.hpp"

namespace sparsecube {

/// The constraints of one node's variables, and the one of each that is in the basis.
class OwnConstraints {
 public:
  /// Generates or loads the sets. The first constraint of each starts in the basis.
  OwnConstraints(sim::Node& node, const DominantProgram& program, std::span<const Index> variables);

  const std::vector<Index>& basis() const { return basis_; }
  void write_basis(WrappedRows& system) const;
  /// Exchanges each variable's basic constraint for its most violated one, if that is violated by
  /// more than `tolerance` times the largest |xᵢ|. Returns the number of exchanges.
  Index pivot(std::span<const double> x, double tolerance);

 private:
  sim::Node& node_;
  std::vector<ConstraintSet> sets_;
  std::vector<Index> basis_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
