#pragma once

#include "tools/records/study_result.hpp"

namespace sparsecube {

/// results.csv: one row a run.
std::string results_csv(const StudyResult& study);

/// The runs, their agreement with the papers and the leaderboard, for a terminal.
std::string results_text(const StudyResult& study);
/// Empty if there is none.
std::string leaderboard_text(const StudyResult& study);

}  // namespace sparsecube
