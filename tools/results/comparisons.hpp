#pragma once

#include "tools/records/study_result.hpp"

namespace sparsecube {

/// Derives anew all that compares runs: speed-ups, agreement with the papers and the leaderboard.
void compare_runs(StudyResult& study);

std::vector<Agreement> agreement_of(const std::vector<RunResult>& runs);

/// For showing: by table, without a pool of times and other figures, or speed-ups of what is no
/// time.
std::vector<Agreement> of_like_figures(std::vector<Agreement> agreement);

/// One for each platform whose runs compare heuristics.
std::vector<Leaderboard> leaderboards_of(const StudyResult& study);

}  // namespace sparsecube
