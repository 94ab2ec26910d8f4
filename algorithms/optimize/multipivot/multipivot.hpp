#pragma once

#include <vector>

#include "algorithms/optimize/multipivot/dominant_program.hpp"
#include "sim/multicomputer.hpp"

namespace sparsecube {

struct MultipivotOptions {
  Count max_iterations = 10'000;
  /// A constraint enters the basis if it is violated by more than this share of the largest |xᵢ|.
  double tolerance = 1e-11;
};

struct MultipivotOutcome {
  std::vector<double> x;
  std::vector<Index> basis;  ///< for each variable, the constraint of its set that x makes tight
  bool optimal = false;      ///< if not, the iterations ran out
  /// For each iteration, bᵀx and the number of variables that found a violated constraint.
  std::vector<double> objectives;
  std::vector<Index> pivots;
  double time_per_iteration = 0;  ///< without the set-up

  Index iterations() const { return length(pivots); }
};

/// The simplex method with a pivot for every variable in each iteration: Oh, "A Parallel Algorithm
/// for Large-Scale Linear Programs with a Special Structure", 1993, Algorithm 2.2. Its phases are
/// setup, lu, back_substitution, scan and vote.
MultipivotOutcome solve_by_multiple_pivots(const DominantProgram& program,
                                           const MultipivotOptions& options,
                                           sim::Multicomputer& computer);

/// Oh's f(m, K): the operations of one sequential iteration, with `entries` off the diagonal.
inline double multipivot_operations(double variables, double entries) {
  return 2 * variables * variables * variables / 3 + 2 * entries;
}

}  // namespace sparsecube
