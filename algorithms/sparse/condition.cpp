#include "algorithms/sparse/condition.hpp"

#include <fmt/format.h>

#include <cmath>

namespace sparsecube {

Remarks judge_condition(double condition, std::string_view subject, std::string_view cure) {
  constexpr double doubtful_condition = 1e12;
  if (condition < doubtful_condition) return {};
  const std::string evidence =
      std::isfinite(condition) ? fmt::format(": its condition number is about {:.0e}", condition)
                               : "";
  if (condition < singular_condition) {
    return {.warning = fmt::format(
                "{} is nearly singular{}, so only a few digits of the solution may be right",
                subject, evidence)};
  }
  return {.fault =
              fmt::format("{} is singular to working precision{}. {}", subject, evidence, cure)};
}

}  // namespace sparsecube
