#include "tools/heuristics/command.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <nlohmann/json.hpp>
#include <utility>

#include "sim/errors.hpp"
#include "tools/common/json.hpp"
#include "tools/common/text.hpp"

namespace sparsecube {
namespace {

constexpr std::size_t kept_error_bytes = 4000;
constexpr int poll_milliseconds = 10;

template <class Result>
Result checked(Result result, const char* call) {
  if (result >= 0) return result;
  throw RunError(fmt::format("cannot run a command: {}: {}", call, std::strerror(errno)));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  int number() const { return number_; }
  void close() {
    if (number_ >= 0) ::close(std::exchange(number_, -1));
  }

 private:
  int number_;
};

struct Pipe {
  Descriptor reading;
  Descriptor writing;

  static Pipe open() {
    std::array<int, 2> ends{};
    checked(pipe2(ends.data(), O_CLOEXEC), "pipe");
    return {Descriptor(ends[0]), Descriptor(ends[1])};
  }

  /// Appends some of what is there, which must be something or the end, and says how much.
  Count read_into(std::string& text) {
    std::array<char, 65536> buffer{};
    const ssize_t count = read(reading.number(), buffer.data(), buffer.size());
    if (count > 0) text.append(buffer.data(), count);
    if (count == 0) reading.close();
    return std::max<Count>(count, 0);
  }
};

void reap(pid_t process) {
  while (waitpid(process, nullptr, 0) < 0 && errno == EINTR) continue;
}

/// A process group that ends with this object. An interrupt from the terminal does not reach
/// another group, so its leader is a guard that kills it once this process has gone.
class ProcessGroup {
 public:
  ProcessGroup() : lifeline_(Pipe::open()), guard_(checked(fork(), "fork")) {
    if (guard_ == 0) guard();
    setpgid(guard_, guard_);
  }
  ProcessGroup(const ProcessGroup&) = delete;
  ProcessGroup& operator=(const ProcessGroup&) = delete;
  ~ProcessGroup() {
    kill_all();
    if (member_ > 0) {
      kill(member_, SIGKILL);
      reap(member_);
    }
    reap(guard_);
  }

  /// Starts the command with these as its standard streams. Returns zero or an errno.
  int start(const Command& command, const std::array<int, 3>& streams) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int k = 0; k < 3; ++k) posix_spawn_file_actions_adddup2(&actions, streams[k], k);
    posix_spawn_file_actions_addclosefrom_np(&actions, 3);
    if (!command.folder.empty()) {
      posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
    }
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    posix_spawnattr_setpgroup(&attributes, guard_);
    posix_spawnattr_setflags(
        &attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);

    std::vector<std::string> words = command.words;
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t k = 0; k < words.size(); ++k) arguments[k] = words[k].data();
    const int error =
        posix_spawnp(&member_, arguments[0], &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) member_ = 0;
    return error;
  }

  /// Once the command has ended, so has all that it left running.
  bool has_ended() {
    if (member_ > 0 && checked(waitpid(member_, &status_, WNOHANG), "waitpid") > 0) {
      member_ = 0;
      kill_all();
    }
    return member_ == 0;
  }

  std::string failure() const {
    if (WIFSIGNALED(status_)) {
      return fmt::format("was ended by signal {} ({})", WTERMSIG(status_),
                         strsignal(WTERMSIG(status_)));
    }
    return status_ == 0 ? "" : fmt::format("exited with status {}", WEXITSTATUS(status_));
  }

  std::optional<int> exit_status() const {
    return WIFEXITED(status_) ? std::optional(WEXITSTATUS(status_)) : std::nullopt;
  }
  pid_t member() const { return member_; }

 private:
  [[noreturn]] void guard() const {
    setpgid(0, 0);
    dup2(lifeline_.reading.number(), STDIN_FILENO);
    closefrom(STDIN_FILENO + 1);
    char nothing = 0;
    while (read(STDIN_FILENO, &nothing, 1) < 0 && errno == EINTR) continue;
    kill(-getpid(), SIGKILL);
    _exit(0);
  }

  void kill_all() const { kill(-guard_, SIGKILL); }

  Pipe lifeline_;
  pid_t guard_;
  pid_t member_ = 0;
  int status_ = 0;
};

/// The input is a file in memory, so it does not matter when or whether the command reads it.
void fill(const Descriptor& file, std::string_view contents) {
  while (!contents.empty()) {
    contents.remove_prefix(
        checked(write(file.number(), contents.data(), contents.size()), "write"));
  }
  checked(lseek(file.number(), 0, SEEK_SET), "lseek");
}

/// Reads both streams until the command ends or passes a limit, and says what went wrong.
std::string watch(ProcessGroup& group, const Command& command, Pipe& output, Pipe& errors,
                  CommandOutcome& outcome) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  Count error_bytes = 0;
  while (std::chrono::duration<double>(Clock::now() - start).count() < command.time_limit) {
    const bool ended = group.has_ended();
    std::array<pollfd, 2> streams{
        {{output.reading.number(), POLLIN, 0}, {errors.reading.number(), POLLIN, 0}}};
    if (poll(streams.data(), streams.size(), ended ? 0 : poll_milliseconds) == 0 && ended) {
      outcome.exit_status = group.exit_status();
      return group.failure();
    }
    if (streams[0].revents != 0) output.read_into(outcome.output);
    if (streams[1].revents != 0) error_bytes += errors.read_into(outcome.errors);
    if (outcome.errors.size() > kept_error_bytes) {
      outcome.errors.replace(0, outcome.errors.size() - kept_error_bytes + 3, "...");
    }
    if (std::ssize(outcome.output) > command.output_limit) {
      return fmt::format("was stopped after writing more than {} bytes, which no answer needs",
                         command.output_limit);
    }
    if (command.errors_limit > 0 && error_bytes > command.errors_limit) {
      return fmt::format("was stopped after writing more than {} bytes to standard error",
                         command.errors_limit);
    }
    if (ended || !command.objection) continue;
    if (std::string reason = command.objection(group.member()); !reason.empty()) return reason;
  }
  return fmt::format("was stopped at its time limit of {} s, which the option time_limit sets",
                     command.time_limit);
}

}  // namespace

CommandOutcome run_command(const Command& command, std::string_view input) {
  if (command.words.empty()) return {.failure = "names no program"};
  ProcessGroup group;
  const Descriptor file(checked(memfd_create("input", MFD_CLOEXEC), "memfd_create"));
  fill(file, input);
  Pipe output = Pipe::open();
  Pipe errors = Pipe::open();
  const int error =
      group.start(command, {file.number(), output.writing.number(), errors.writing.number()});
  if (error != 0) return {.failure = fmt::format("could not be started: {}", std::strerror(error))};
  output.writing.close();
  errors.writing.close();

  CommandOutcome outcome;
  outcome.failure = watch(group, command, output, errors, outcome);
  return outcome;
}

std::string printable_output(const std::string& bytes) {
  auto valid = Json::parse(Json(bytes).dump(-1, ' ', false, Json::error_handler_t::replace))
                   .get<std::string>();
  std::erase(valid, '\r');
  return text::printable(valid.erase(valid.find_last_not_of(" \n") + 1));
}

}  // namespace sparsecube
