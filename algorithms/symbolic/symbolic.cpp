#include "algorithms/symbolic/symbolic.hpp"

namespace sparsecube {

Registry<ForestAlgorithm>& forest_algorithms() {
  static Registry<ForestAlgorithm> table(
      "forest algorithm",
      {
          {.name = "host", .summary = "The elimination forest, found serially on the host"},
      });
  return table;
}

Registry<SymbolicAlgorithm>& symbolic_algorithms() {
  static Registry<SymbolicAlgorithm> table(
      "symbolic factorization",
      {
          {.name = "host", .summary = "The factor's pattern, found serially on the host"},
      });
  return table;
}

}  // namespace sparsecube
