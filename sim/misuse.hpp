#pragma once

#include <string_view>

/// The mistakes of a node program that every back end finds. Each function throws RunError.
namespace sparsecube::sim {

[[noreturn]] void fail_for_destination(int source, int destination, int nodes);

/// Two nodes disagree on what comes next. An empty phase is the end of the program.
[[noreturn]] void fail_for_phases(int node, std::string_view phase, int other,
                                  std::string_view other_phase);

}  // namespace sparsecube::sim
