#include "algorithms/mapping/heuristics.hpp"

namespace sparsecube {

Mapping wrap(const MappingProblem& problem) {
  Mapping owner(problem.columns());
  for (Index j = 0; j < problem.columns(); ++j) owner[j] = j % problem.nodes();
  return owner;
}

Mapping block(const MappingProblem& problem) {
  Mapping owner(problem.columns());
  for (Index j = 0; j < problem.columns(); ++j) {
    owner[j] = static_cast<Index>(Count{j} * problem.nodes() / problem.columns());
  }
  return owner;
}

}  // namespace sparsecube
