#include "tools/cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

namespace sparsecube {

Progress::Progress(int total, bool quiet)
    : total_(total), quiet_(quiet), terminal_(isatty(STDERR_FILENO) != 0) {
  show(0, 0);
}

double Progress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::show(int done, int failed) {
  show(static_cast<double>(done) / std::max(total_, 1),
       fmt::format("{} of {} runs{}, {:.0f} s", done, total_,
                   failed > 0 ? fmt::format(", {} failed", failed) : "", seconds()));
}

void Progress::show(double share, const std::string& words) {
  constexpr int width = 30;
  constexpr double seconds_between_lines = 10;
  if (quiet_ || (!terminal_ && seconds() < last_line_ + seconds_between_lines)) return;
  last_line_ = seconds();
  const auto filled = static_cast<std::size_t>(width * std::clamp(share, 0.0, 1.0));
  clear();
  fmt::print(stderr, "[{:<{}}] {}{}", std::string(filled, '#'), width, words,
             terminal_ ? "" : "\n");
}

void Progress::clear() const {
  if (terminal_ && !quiet_) std::fputs("\r\x1b[K", stderr);
}

}  // namespace sparsecube
