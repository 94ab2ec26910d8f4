#include "tools/sweep/workers.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <malloc.h>
#include <poll.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstring>
#include <span>
#include <thread>
#include <utility>
#include <vector>

#include "sim/errors.hpp"
#include "tools/sweep/host_memory.hpp"

namespace sparsecube {
namespace {

using WallClock = std::chrono::steady_clock;
constexpr double least_worker_bytes = 256e6;

/// The bytes that each worker has claimed, in memory that all of them share.
class MemoryClaims {
 public:
  static constexpr double waiting = -1;

  MemoryClaims(int slots, double budget) : budget_(budget) {
    void* shared = mmap(nullptr, slots * sizeof(Claim), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) throw std::bad_alloc();
    claims_ = std::span(static_cast<Claim*>(shared), slots);
  }
  ~MemoryClaims() { munmap(claims_.data(), claims_.size_bytes()); }

  /// A worker that is alone may always go on.
  void claim(int slot, double bytes) {
    while (true) {
      claims_[slot] = bytes;
      double total = 0;
      for (const Claim& one : claims_) total += std::max(one.load(), 0.0);
      if (total <= std::max(budget_, bytes)) return;
      claims_[slot] = waiting;
      std::this_thread::sleep_for(std::chrono::milliseconds(50 + 7 * slot));
    }
  }
  bool is_waiting(int slot) const { return claims_[slot] == waiting; }
  void release(int slot) { claims_[slot] = 0; }

 private:
  using Claim = std::atomic<double>;
  double budget_;
  std::span<Claim> claims_;
};

/// A forked process, in a group of its own so that whatever it starts ends with it.
class Worker {
 public:
  ~Worker() {
    if (busy()) reap();
  }

  bool busy() const { return pipe_ >= 0; }
  int job() const { return job_; }
  int pipe() const { return pipe_; }

  void start(int job, const std::function<int()>& fork, const std::function<std::string()>& work) {
    std::array<int, 2> ends{};
    const pid_t parent = getpid();
    std::fflush(nullptr);
    if (pipe2(ends.data(), O_CLOEXEC) != 0 || (process_ = fork()) < 0) {
      throw InputError(fmt::format("cannot start a worker: {}; try fewer --jobs", strerror(errno)));
    }
    if (process_ == 0) serve(parent, ends[1], work);
    setpgid(process_, process_);
    close(ends[1]);
    pipe_ = ends[0];
    job_ = job;
    seconds = 0;
    output_.clear();
  }

  /// Returns whether more may come.
  bool read_some() {
    std::array<char, 1 << 16> buffer;
    const ssize_t count = read(pipe_, buffer.data(), buffer.size());
    if (count > 0) output_.append(buffer.data(), count);
    return count > 0 || (count < 0 && errno == EINTR);
  }

  WorkerEnd reap() {
    kill(-process_, SIGKILL);  // One that is already exiting keeps its status.
    close(std::exchange(pipe_, -1));
    int status = 0;
    while (waitpid(process_, &status, 0) < 0 && errno == EINTR) continue;
    if (status == 0) return {std::move(output_)};
    if (!WIFSIGNALED(status)) {
      return {.failure = fmt::format("the worker exited with status {}", WEXITSTATUS(status))};
    }
    return {.failure =
                fmt::format("the worker crashed: {}{}", strsignal(WTERMSIG(status)),
                            WTERMSIG(status) == SIGKILL ? ", perhaps for lack of memory" : "")};
  }

  double seconds = 0;

 private:
  [[noreturn]] static void serve(pid_t parent, int pipe,
                                 const std::function<std::string()>& work) noexcept {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, SIG_DFL);
    std::signal(SIGTTOU, SIG_IGN);
    // A run frees and takes large vectors over and over, and the system would clear each anew.
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
    const std::string output = work();
    for (std::string_view rest = output; !rest.empty();) {
      const ssize_t count = write(pipe, rest.data(), rest.size());
      if (count < 0) _exit(1);
      rest.remove_prefix(count);
    }
    std::fflush(nullptr);
    _exit(0);
  }

  pid_t process_ = 0;
  int pipe_ = -1;
  int job_ = 0;
  std::string output_;
};

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

bool WorkerPool::run(int count) const {
  const double budget = available_host_bytes();
  const int slots = std::max(1, std::min({jobs > 0 ? jobs : usable_cores(), count,
                                          static_cast<int>(budget / least_worker_bytes)}));
  MemoryClaims claims(slots, budget);
  std::vector<Worker> workers(slots);
  std::vector<pollfd> pipes(slots);
  for (int next = 0, done = 0; done < count;) {
    if (should_stop()) return false;
    for (int slot = 0; slot < slots; ++slot) {
      if (!workers[slot].busy() && next < count) {
        const int job = next++;
        const ClaimMemory claim = [&](double bytes) { claims.claim(slot, bytes); };
        workers[slot].start(job, fork ? fork : ::fork, [&] { return work(job, claim); });
      }
      pipes[slot] = {workers[slot].pipe(), POLLIN, 0};
    }
    const WallClock::time_point last = WallClock::now();
    poll(pipes.data(), pipes.size(), 50);
    const std::chrono::duration<double> passed = WallClock::now() - last;
    for (int slot = 0; slot < slots; ++slot) {
      Worker& worker = workers[slot];
      if (!worker.busy()) continue;
      if (!claims.is_waiting(slot)) worker.seconds += passed.count();
      const bool ended = pipes[slot].revents != 0 && !worker.read_some();
      const bool late = !ended && timeout > 0 && worker.seconds > timeout;
      if (!ended && !late) continue;
      WorkerEnd end = worker.reap();
      if (late) end = {.failure = fmt::format("the run took longer than --timeout {} s", timeout)};
      claims.release(slot);
      ++done;
      finish(worker.job(), std::move(end));
    }
  }
  return true;
}

}  // namespace sparsecube
