#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace sparsecube::reproduce {

/// Corrects the papers' guesses at their seconds by the pace of the runs so far.
struct TimeLeft {
  double ahead = 0;  ///< the guessed seconds of the runs to come
  double made = 0;   ///< of those that this command has made

  double share_done() const { return made / std::max(made + ahead, 1e-9); }

  double seconds(double elapsed, int jobs) const {
    constexpr double trust = 10;  // The guesses count as so many seconds of experience.
    return std::max(ahead, 0.0) * (elapsed + trust / jobs) / (made + trust);
  }

  std::string text(double elapsed, int jobs) const {
    const double left = seconds(elapsed, jobs);
    if (left < 100) return fmt::format("about {:.0f} s left", 5 * std::ceil(left / 5));
    return fmt::format("about {:.0f} min left", left / 60);
  }
};

}  // namespace sparsecube::reproduce
