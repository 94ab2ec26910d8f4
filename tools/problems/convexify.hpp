#pragma once

#include <string>
#include <vector>

#include "algorithms/optimize/program.hpp"

namespace sparsecube {

/// A semidefinite Q is seldom so once it is written to a few digits. If that rounding can explain
/// why `program` is not convex, raises Q's diagonal just enough, with a warning that starts with
/// `name`. Any other program is left as it is.
void mend_rounded_convexity(Program& program, const std::string& name,
                            std::vector<std::string>& warnings);

}  // namespace sparsecube
