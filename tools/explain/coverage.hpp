#pragma once

#include <string>

#include "tools/scenario/plan.hpp"

namespace sparsecube::explain {

/// Why the page cannot step through this run, and what to do about it, or nothing if it can.
std::string objection(const PlannedRun& run);

/// The name under which page/js/parts has the pseudocode for the run's `factor`, `forward` or
/// `backward`.
std::string program_name(const Settings& settings, const std::string& key);

}  // namespace sparsecube::explain
