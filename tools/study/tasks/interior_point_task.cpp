#include "tools/study/task.hpp"

namespace sparsecube {

void add_interior_point_task(Registry<Task>& /*table*/) {}

}  // namespace sparsecube
