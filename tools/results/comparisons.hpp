#pragma once

#include "tools/records/study_result.hpp"

namespace sparsecube {

/// Derives anew all that compares runs: speed-ups, agreement with the papers and the leaderboard.
void compare_runs(StudyResult& study);

std::vector<Agreement> agreement_of(const std::vector<RunResult>& runs);

/// Nothing if the runs compare no heuristics.
std::optional<Leaderboard> leaderboard_of(const std::vector<RunResult>& runs);

}  // namespace sparsecube
