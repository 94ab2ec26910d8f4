#pragma once

#include "tools/records/study_result.hpp"
#include "tools/results/standings.hpp"

namespace sparsecube {

/// Says of each entry on what share of the plausible machines it beats the next, and, where that
/// is too few, which of the `factors` its lead follows most closely.
void judge_close_calls(std::vector<Contender>& entries, const std::vector<Instance>& instances,
                       const Factors& factors);

/// A sentence for each pair of entries that is too close to call.
std::vector<std::string> close_calls_of(const Leaderboard& board);

}  // namespace sparsecube
