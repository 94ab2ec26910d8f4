#include "algorithms/optimize/system.hpp"

namespace sparsecube {

Registry<SystemAlgorithm>& systems() {
  static Registry<SystemAlgorithm> table = [] {
    Registry<SystemAlgorithm> rows("system", {});
    add_block_systems(rows);
    return rows;
  }();
  return table;
}

}  // namespace sparsecube
