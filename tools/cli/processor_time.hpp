#pragma once

#include <ctime>

namespace sparsecube {

/// This thread's time on a processor, which other programs on the host don't lengthen.
inline double processor_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace sparsecube
