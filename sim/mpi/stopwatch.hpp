#pragma once

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

namespace sparsecube::sim {

/// Real time, in seconds.
class Stopwatch {
 public:
  double elapsed() const { return Seconds(Clock::now() - start_).count(); }
  /// The time since the last lap.
  double lap() {
    const Clock::time_point before = std::exchange(start_, Clock::now());
    return Seconds(start_ - before).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  Clock::time_point start_ = Clock::now();
};

/// Gives the processor away between two looks at something awaited, since MPI's own waits spin and
/// ranks may outnumber cores. A long wait sleeps, which makes it at most a few percent longer.
class Patience {
 public:
  void pause() const {
    const double waited = watch_.elapsed();
    if (waited < yielding_seconds) return std::this_thread::yield();
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::min(waited * sleeping_share, longest_sleep)));
  }

 private:
  static constexpr double yielding_seconds = 5e-3;
  static constexpr double sleeping_share = 0.02;
  static constexpr double longest_sleep = 2e-3;

  Stopwatch watch_;
};

}  // namespace sparsecube::sim
