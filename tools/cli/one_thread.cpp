#include "tools/cli/one_thread.hpp"

#include <cblas.h>
#include <dlfcn.h>
#include <sched.h>

namespace sparsecube {
namespace {

cpu_set_t allowed_cores;
bool cores_hidden = false;

// While it is being loaded, OpenBLAS starts a thread for each core that it sees. Each takes 128 MB
// of address space, and tries for ever if that is capped. So it is shown just one core.
void hide_cores(int /*argc*/, char** /*argv*/, char** /*environment*/) {
  const int core = sched_getcpu();
  if (core < 0 || sched_getaffinity(0, sizeof allowed_cores, &allowed_cores) != 0) return;
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(core, &one);
  cores_hidden = sched_setaffinity(0, sizeof one, &one) == 0;
}
[[gnu::used, gnu::section(".preinit_array")]] const auto before_the_libraries = &hide_cores;

[[gnu::constructor]] void show_cores_again() {
  if (cores_hidden) sched_setaffinity(0, sizeof allowed_cores, &allowed_cores);
}

}  // namespace

void keep_libraries_to_one_thread() {
  openblas_set_num_threads(1);
  // CHOLMOD asks OpenMP for a fixed number of threads, if it was built with it.
  if (void* set_levels = dlsym(RTLD_DEFAULT, "omp_set_max_active_levels")) {
    reinterpret_cast<void (*)(int)>(set_levels)(0);
  }
}

}  // namespace sparsecube
