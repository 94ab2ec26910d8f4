#include "tools/problems/formats/saved/confined.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <system_error>

#include "sim/errors.hpp"

namespace sparsecube {
namespace {

template <class Resource>
void lower_limit(Resource resource, double value) {
  rlimit bound{};
  getrlimit(resource, &bound);
  bound.rlim_cur = bound.rlim_max = std::min(bound.rlim_cur, static_cast<rlim_t>(value));
  setrlimit(resource, &bound);
}

void confine(const Confinement& bounds) {
  double pages = 0;
  if (std::ifstream("/proc/self/statm") >> pages) {
    lower_limit(RLIMIT_AS, pages * static_cast<double>(sysconf(_SC_PAGESIZE)) + bounds.bytes);
  }
  lower_limit(RLIMIT_CPU, bounds.seconds);
  lower_limit(RLIMIT_CORE, 0);
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGINT, SIGTERM}) {
    std::signal(signal, SIG_DFL);
  }
  const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
}

[[noreturn]] void work_and_exit(const std::function<std::string()>& work, int output) {
  try {
    const std::string result = work();
    std::FILE* const stream = fdopen(output, "w");
    const bool is_sent = stream != nullptr &&
                         std::fwrite(result.data(), 1, result.size(), stream) == result.size() &&
                         std::fclose(stream) == 0;
    _exit(is_sent ? 0 : 1);
  } catch (...) {
    _exit(1);
  }
}

std::string read_to_end(int input) {
  std::string all;
  std::string piece(1 << 16, '\0');
  while (const ssize_t got = read(input, piece.data(), piece.size())) {
    if (got < 0 && errno != EINTR) break;
    if (got > 0) all.append(piece, 0, got);
  }
  return all;
}

}  // namespace

std::optional<std::string> run_confined(const std::function<std::string()>& work,
                                        const Confinement& bounds) {
  std::array<int, 2> ends{-1, -1};
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child < 0) {
    const std::string cause = std::generic_category().message(errno);
    for (const int end : ends) close(end);
    throw RunError("cannot start a process: " + cause);
  }
  if (child == 0) {
    close(ends[0]);
    confine(bounds);
    work_and_exit(work, ends[1]);
  }
  close(ends[1]);
  std::string result = read_to_end(ends[0]);
  close(ends[0]);
  int status = -1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (status != 0) return {};
  return result;
}

}  // namespace sparsecube
