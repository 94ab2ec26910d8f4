#pragma once

#include <fmt/format.h>

#include "sim/platform.hpp"
#include "tools/problems/files.hpp"
#include "tools/sweep/one_thread.hpp"

namespace sparsecube::bench {

/// The `main` of a benchmark whose only argument is a platform file.
inline int run_on_platform(int argc, char** argv, void (*run)(const sim::Platform&)) {
  if (argc != 2) {
    fmt::print(stderr, "usage: {} PLATFORM.xml\n", argv[0]);
    return 2;
  }
  try {
    keep_libraries_to_one_thread();
    run({read_text(argv[1]), argv[1]});
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
  return 0;
}

}  // namespace sparsecube::bench
