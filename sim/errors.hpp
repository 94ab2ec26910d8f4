#pragma once

#include <stdexcept>

namespace sparsecube {

/// A bad command, scenario or input file. The text names the file, the line or key, and the cure.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A failure of one run, which leaves the other runs of a study alone.
struct RunError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace sparsecube
