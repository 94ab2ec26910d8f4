#pragma once

#include <string>

#include "algorithms/factor/layout.hpp"
#include "tools/study/json.hpp"
#include "tools/study/settings.hpp"

/// What a study needs for a contest of heuristics.
namespace sparsecube {

/// Adds the orderings and mappings `file` and `external`.
void add_users_heuristics();

/// Adds "lower_bound" to a run's result, if the bound holds for its factorization.
void add_lower_bound(Json& result, const Settings& settings, const Layout& layout,
                     const sim::Machine& machine);

/// The text of the file that `"save": ["mapping"]` writes and the mapping `file` reads.
std::string mapping_file_text(const Mapping& mapping);

/// The "leaderboard" of these runs, or null if they compare no heuristics.
Json leaderboard_of(const Json& runs);
std::string leaderboard_text(const Json& leaderboard);

}  // namespace sparsecube
