#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// The constraints that bound one variable i from above: xᵢ + Σ aⱼxⱼ ≤ c over some j ≠ i, with
/// every aⱼ ≤ 0 and Σ|aⱼ| < 1. This is one of the regrouped sets of Oh 1993, section 2.1.
struct ConstraintSet {
  /// The basis is dense, so variables are few, and short indices spare the host's memory.
  using Variable = std::uint16_t;
  static constexpr Index most_variables = std::numeric_limits<Variable>::max();

  std::vector<double> bounds;
  std::vector<Count> pointers{0};
  std::vector<Variable> variables;  ///< in any order within a constraint
  std::vector<double> coefficients;

  Index size() const { return length(bounds); }
  Count entries() const { return pointers.back(); }

  void add_entry(Index variable, double coefficient) {
    variables.push_back(static_cast<Variable>(variable));
    coefficients.push_back(coefficient);
  }
  /// Closes the constraint made of the entries added since the last call.
  void end_constraint(double bound) {
    bounds.push_back(bound);
    pointers.push_back(static_cast<Count>(variables.size()));
  }

  /// The largest xᵢ that constraint q allows, given the other variables.
  double ceiling(Index q, std::span<const double> x) const {
    double value = bounds[q];
    for (Count p = pointers[q]; p < pointers[q + 1]; ++p) {
      value -= coefficients[p] * x[variables[p]];
    }
    return value;
  }
};

/// Maximize bᵀx with b ≥ 0, where each variable has a set of constraints, none empty.
struct DominantProgram {
  std::vector<double> objective;
  /// Makes a variable's set, the same on every call. It keeps no state, so nodes may call it.
  std::function<ConstraintSet(Index variable)> constraints_of;
  bool generated = false;  ///< each node pays for making its sets; otherwise the host loads them

  Index variables() const { return length(objective); }
};

}  // namespace sparsecube
