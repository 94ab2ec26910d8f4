#include "tools/sweep/one_thread.hpp"

#include <cblas.h>
#include <dlfcn.h>

namespace sparsecube {

void keep_libraries_to_one_thread() {
  // After a fork, the call would first start anew all the threads that the parent had.
  if (void* threads = dlsym(RTLD_DEFAULT, "blas_cpu_number")) *static_cast<int*>(threads) = 1;
  if (openblas_get_num_threads() != 1) openblas_set_num_threads(1);
  // CHOLMOD asks OpenMP for a fixed number of threads, if it was built with it.
  if (void* set_levels = dlsym(RTLD_DEFAULT, "omp_set_max_active_levels")) {
    reinterpret_cast<void (*)(int)>(set_levels)(0);
  }
}

}  // namespace sparsecube
