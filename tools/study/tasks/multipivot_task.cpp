#include "tools/study/task.hpp"

namespace sparsecube {

void add_multipivot_task(Registry<Task>& /*table*/) {}

}  // namespace sparsecube
