#pragma once

#include "algorithms/optimize/multipivot/dominant_program.hpp"
#include "algorithms/optimize/program.hpp"

namespace sparsecube {

/// A stated program in Oh's form. Its variables are `sign` times those of the stated one.
struct RecognizedProgram {
  DominantProgram program;
  double sign = 1;
  /// Lower bounds, which the form has no place for. The optimum is the largest feasible point in
  /// every variable, so either it meets them or no point does.
  std::vector<double> floors;
};

/// Accepts Oh's maximization and its mirror image, the minimization with ≥ rows by which a Markov
/// decision problem is usually stated. Rows may be scaled, negated and in any order, and variables
/// may have different numbers of them. Throws InputError, naming the row or column, for all else.
RecognizedProgram recognize_dominant(const Program& stated);

}  // namespace sparsecube
