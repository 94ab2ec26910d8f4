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
  constexpr int width = 30;
  constexpr double seconds_between_lines = 10;
  if (quiet_ || (!terminal_ && seconds() < last_line_ + seconds_between_lines)) return;
  last_line_ = seconds();
  const int filled = static_cast<int>(static_cast<double>(width) * done / std::max(total_, 1));
  clear();
  fmt::print(stderr, "[{:<{}}] {} of {} runs{}, {:.0f} s{}", std::string(filled, '#'), width, done,
             total_, failed > 0 ? fmt::format(", {} failed", failed) : "", last_line_,
             terminal_ ? "" : "\n");
}

void Progress::clear() const {
  if (terminal_ && !quiet_) std::fputs("\r\x1b[K", stderr);
}

}  // namespace sparsecube
