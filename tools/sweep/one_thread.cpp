#include "tools/sweep/one_thread.hpp"

#include <cblas.h>
#include <dlfcn.h>

namespace sparsecube {

void keep_libraries_to_one_thread() {
  openblas_set_num_threads(1);
  // CHOLMOD asks OpenMP for a fixed number of threads, if it was built with it.
  if (void* set_levels = dlsym(RTLD_DEFAULT, "omp_set_max_active_levels")) {
    reinterpret_cast<void (*)(int)>(set_levels)(0);
  }
}

}  // namespace sparsecube
