#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace sparsecube::reproduce {

/// Corrects the papers' guesses at their seconds by the pace of the runs so far.
struct TimeLeft {
  double ahead = 0;     ///< the guessed seconds of the runs to come
  double made = 0;      ///< of those that this command has made
  double last_end = 0;  ///< the elapsed seconds at which the latest of those ended

  double share_done() const { return made / std::max(made + ahead, 1e-9); }

  double seconds(double elapsed, int jobs) const {
    constexpr double trust = 10;  // The guesses count as so many seconds of experience.
    const double at_last_end = std::max(ahead, 1.0) * (last_end + trust / jobs) / (made + trust);
    // A run that takes longer than expected leaves the estimate low, but above zero.
    return std::max(at_last_end - (elapsed - last_end), at_last_end / 4);
  }

  std::string text(double elapsed, int jobs) const {
    const double left = seconds(elapsed, jobs);
    if (left < 100) return fmt::format("about {:.0f} s left", 5 * std::ceil(left / 5));
    return fmt::format("about {:.0f} min left", left / 60);
  }
};

}  // namespace sparsecube::reproduce
