#include <nlohmann/json.hpp>

#include "tools/study/contest/contest.hpp"

namespace sparsecube {

void add_users_heuristics() {}
void add_lower_bound(Json&, const Settings&, const Layout&, const sim::Machine&) {}
std::string mapping_file_text(const Mapping&) { return {}; }
Json leaderboard_of(const Json&) { return {}; }
std::string leaderboard_text(const Json&) { return {}; }

}  // namespace sparsecube
