#pragma once

#include <vector>

/// What a program may do to its whole process, and a library may not.
namespace sparsecube {

void prepare_process();

/// While it lives, a signal to stop is only noted.
class InterruptWatch {
 public:
  InterruptWatch();
  ~InterruptWatch();
  static bool was_interrupted();

 private:
  std::vector<void (*)(int)> before_;
};

}  // namespace sparsecube
