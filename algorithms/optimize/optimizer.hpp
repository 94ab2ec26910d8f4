#pragma once

#include <string>
#include <utility>
#include <vector>

#include "algorithms/optimize/passes/attempt.hpp"

namespace sparsecube {

/// The answer to a program. Only what has passed the checks of verification.hpp is called optimal,
/// infeasible or unbounded.
struct Optimization {
  Status status = Status::stalled;
  std::vector<double> x;  ///< the last point; a feasible one if the program is unbounded
  std::vector<double> y;
  /// Weights on the rows that prove the program infeasible, or the ray of an unbounded one. Empty
  /// where a pair of crossed bounds is the proof.
  std::vector<double> certificate;
  bool checked = false;                               ///< the answer has passed
  std::vector<std::pair<std::string, double>> check;  ///< what it was judged by
  bool less_accurate = false;  ///< optimal, but the loop stalled a little short of the tolerance
  double reachable_tolerance = infinity;  ///< after a stall, one that its best point would have met
  bool needed_safeguards = false;         ///< the published iteration broke down near the optimum

  Attempt first;  ///< the pass over the program itself
  /// Of all passes, those over the auxiliary programs included.
  Count iterations = 0;
  double loop_time = 0;
};

/// Solves a linear or convex quadratic program on the nodes. Throws RunError if it is not convex.
Optimization solve_program(const Program& program, const OptimizerSettings& settings,
                           sim::Multicomputer& computer, const AnalysisHooks& hooks = {});

/// The name that results give a status.
std::string name_of(Status status);

}  // namespace sparsecube
