#pragma once

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <functional>
#include <string>
#include <vector>

#include "sim/errors.hpp"
#include "tools/cli/command_line.hpp"

namespace sparsecube::bench {

/// What a process used, its own children included.
struct Usage {
  double processor_seconds = 0;
  double peak_bytes = 0;
  bool succeeded = false;
};

/// Runs `work`, which returns an exit status, in a child process.
inline Usage usage_of_attempt(const std::function<int()>& work) {
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) _exit(work());
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) throw RunError("cannot start a process");
  return {static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
              1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec),
          1024.0 * static_cast<double>(usage.ru_maxrss), status == 0};
}

/// The same for work that must succeed.
inline Usage usage_of(const std::function<int()>& work) {
  const Usage usage = usage_of_attempt(work);
  if (!usage.succeeded) throw RunError("the measured process failed");
  return usage;
}

/// The whole program, with these words as its command line.
inline Usage usage_of_command(std::vector<std::string> words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size());
  for (std::string& word : words) arguments.push_back(word.data());
  return usage_of(
      [&] { return run_command_line(static_cast<int>(arguments.size()), arguments.data()); });
}

}  // namespace sparsecube::bench
