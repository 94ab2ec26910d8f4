#pragma once

#include <string>
#include <vector>

#include "tools/scenario/plan.hpp"

namespace sparsecube {

struct Explanation {
  std::string page;                   ///< HTML that needs no other file
  std::string data;                   ///< the JSON in it, whose types page/js/types.d.ts declares
  std::vector<std::string> warnings;  ///< one for each reason to leave runs out
};

/// Makes a plan's runs, each in a forked process, and a page that steps through them. Throws
/// InputError if no run can be explained, and RunError if one fails.
Explanation explain_study(const Plan& plan);

}  // namespace sparsecube
