#pragma once

#include <functional>
#include <optional>
#include <string>

namespace sparsecube {

struct Confinement {
  double bytes = 0;    ///< of memory, beyond what this process has
  double seconds = 0;  ///< of processor time
};

/// Runs `work` in a child process, and returns its result. Returns nothing if it throws, crashes
/// or passes a bound. It is for libraries that trust their input.
std::optional<std::string> run_confined(const std::function<std::string()>& work,
                                        const Confinement& bounds);

}  // namespace sparsecube
