#include "algorithms/mapping/heuristics.hpp"

namespace sparsecube {

Mapping ring_wrap(const MappingProblem& problem) {
  std::vector<int> ring;
  for (int k = 0; length(ring) < problem.nodes(); ++k) {
    const int gray = k ^ (k >> 1);
    if (gray < problem.nodes()) ring.push_back(gray);
  }
  Mapping owner(problem.columns());
  for (Index j = 0; j < problem.columns(); ++j) owner[j] = ring[j % problem.nodes()];
  return owner;
}

}  // namespace sparsecube
