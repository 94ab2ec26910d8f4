#include "tools/study/task.hpp"

namespace sparsecube {

Registry<Task>& tasks() {
  static Registry<Task> table = [] {
    Registry<Task> all("task", {});
    add_cholesky_task(all);
    add_interior_point_task(all);
    add_multipivot_task(all);
    add_network_task(all);
    return all;
  }();
  return table;
}

}  // namespace sparsecube
