#include "sim/simgrid/trial.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>

#include "sim/errors.hpp"

namespace sparsecube::sim {
namespace {

/// The first line, without its references to places in SimGrid's source, in its memory and in our
/// copy of the file.
std::string complaint_in(std::string text) {
  text.erase(0, text.find_first_not_of('\n'));
  text = text.substr(0, text.find('\n'));
  const auto drop_through = [&](std::string_view start, std::string_view end) {
    const std::size_t found = text.find(end, start.size());
    if (text.starts_with(start) && found != std::string::npos) text.erase(0, found + end.size());
  };
  drop_through("[", "CRITICAL] ");
  drop_through("Parse error at ", ": ");
  drop_through("Invalid XML (", "): ");
  text = text.substr(0, text.find(" (0x"));
  text.erase(text.find_last_not_of(". ") + 1);
  return text.empty() || text == "Segmentation fault" ? "SimGrid crashes on it" : text;
}

[[noreturn]] void act_as_child(const std::function<void()>& action, int errors) {
  const rlimit no_core_dump{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_dump);
  dup2(errors, STDERR_FILENO);
  try {
    action();
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    _exit(1);
  }
  _exit(0);
}

}  // namespace

std::optional<std::string> failure_of(const std::function<void()>& action) {
  const SharedArray<bool> succeeded(1);
  const int errors = memfd_create("errors", MFD_CLOEXEC);
  std::fflush(nullptr);
  const pid_t child = errors < 0 ? -1 : fork();
  if (child < 0) {
    close(errors);
    throw RunError("cannot start a process to try the platform in: out of memory or processes");
  }
  if (child == 0) {
    act_as_child(
        [&] {
          action();
          succeeded[0] = true;
        },
        errors);
  }
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  std::array<char, 1024> text{};
  const ssize_t length = pread(errors, text.data(), text.size(), 0);
  close(errors);
  if (succeeded[0]) return std::nullopt;
  return complaint_in({text.data(), length > 0 ? static_cast<std::size_t>(length) : 0});
}

}  // namespace sparsecube::sim
