#pragma once

#include <string>
#include <string_view>

namespace sparsecube {

/// Rounding leaves a singular matrix a condition number of about 1e16, and seldom a tenth of that.
inline constexpr double singular_condition = 1e14;

/// What a check has to say beside its figures. Either may be empty.
struct Remarks {
  std::string fault;    ///< why the run fails
  std::string warning;  ///< why a run that passes is not to be trusted far
};

/// For a system whose matrix, called `subject`, has that condition number.
Remarks judge_condition(double condition, std::string_view subject, std::string_view cure);

}  // namespace sparsecube
