#include "algorithms/optimize/multipivot/own_constraints.hpp"

#include <algorithm>
#include <cmath>

namespace sparsecube {

OwnConstraints::OwnConstraints(sim::Node& node, const DominantProgram& program,
                               std::span<const Index> variables)
    : node_(node), basis_(variables.size(), 0) {
  Count constraints = 0;
  Count entries = 0;
  for (const Index i : variables) {
    sets_.push_back(program.constraints_of(i));
    constraints += sets_.back().size();
    entries += sets_.back().entries();
  }
  memory_ = node.hold({.integers = constraints + entries, .reals = constraints + entries});
  if (!program.generated) return;
  // A random number counts as a multiply-add. An entry takes two, is summed and is scaled.
  node.charge({.dense_multiply_adds = 4 * entries + 2 * constraints,
               .divides = constraints,
               .index_steps = 3 * entries + constraints,
               .loop_setups = 2 * constraints});
}

void OwnConstraints::write_basis(WrappedRows& system) const {
  for (Index r = 0; r < length(sets_); ++r) {
    const ConstraintSet& set = sets_[r];
    const Count first = set.pointers[basis_[r]];
    const Count last = set.pointers[basis_[r] + 1];
    const std::span<double> row = system.row(r);
    std::ranges::fill(row, 0);
    for (Count p = first; p < last; ++p) row[set.variables[p]] = set.coefficients[p];
    row[system.rows[r]] = 1;
    row.back() = set.bounds[basis_[r]];
    node_.charge(
        {.index_steps = last - first, .word_copies = length(row) + last - first, .loop_setups = 2});
  }
}

Index OwnConstraints::pivot(std::span<const double> x, double tolerance) {
  double largest = 0;
  for (const double value : x) largest = std::max(largest, std::abs(value));
  node_.charge({.dense_multiply_adds = length(x), .loop_setups = 1});

  Index exchanges = 0;
  for (Index r = 0; r < length(sets_); ++r) {
    const ConstraintSet& set = sets_[r];
    // The basic constraint's ceiling is xᵢ but for rounding, so it never takes its own place.
    const Index leaving = basis_[r];
    double lowest = set.ceiling(leaving, x) - tolerance * largest;
    for (Index q = 0; q < set.size(); ++q) {
      const double ceiling = set.ceiling(q, x);
      if (ceiling < lowest) {
        lowest = ceiling;
        basis_[r] = q;
      }
    }
    exchanges += basis_[r] != leaving;
    // For each constraint: find its entries, fetch its bound, sum, and compare.
    node_.charge({.dense_multiply_adds = set.size(),
                  .indexed_multiply_adds = set.entries(),
                  .index_steps = set.size(),
                  .word_copies = set.size(),
                  .loop_setups = Count{set.size()} + 1});
  }
  return exchanges;
}

}  // namespace sparsecube
