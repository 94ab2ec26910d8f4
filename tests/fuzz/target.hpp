#pragma once

#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>

namespace sparsecube::fuzz {

/// Feeds bytes to one parser. It may throw InputError, and nothing else.
using Target = void (*)(const std::string& bytes);

/// By the names of their folders in corpus/. Each file of targets defines this for its program.
std::map<std::string, Target> targets();

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

}  // namespace sparsecube::fuzz
