#pragma once

#include <functional>
#include <string>

namespace sparsecube {

/// How a worker ended.
struct WorkerEnd {
  std::string output;   ///< what its work returned
  std::string failure;  ///< why it returned nothing, if it crashed or ran out of time
};

/// Called in a worker: waits until the other workers leave it that many bytes of the host's memory.
using ClaimMemory = std::function<void(double bytes)>;

struct WorkerPool {
  int jobs = 0;        ///< zero for one a core; fewer if memory is short
  double timeout = 0;  ///< in seconds; zero for none
  /// Runs in a forked process.
  std::function<std::string(int job, const ClaimMemory&)> work;
  /// Runs in this process, as each worker ends.
  std::function<void(int job, WorkerEnd)> finish;
  /// Is asked many times a second.
  std::function<bool()> should_stop;
  std::function<int()> fork;  ///< empty for the system's

  /// Does jobs 0 to `count` - 1. When asked to, it stops the workers and returns false.
  bool run(int count) const;
};

}  // namespace sparsecube
