#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tools/study/json.hpp"

/// The document results.json, which docs/results.md describes, and its other forms.
namespace sparsecube {

struct Plan;

inline constexpr int results_format = 1;

/// `figures` has an entry for each of the plan's runs, and null for one that has not ended.
Json results_of(const Plan& plan, const std::vector<Json>& figures);

/// Derives anew all that compares runs: speed-ups, agreement with the papers and the leaderboard.
void compare_runs(Json& results);

/// The value of an expression over a run's figures, such as
/// `phases.forward.time + phases.matvec.time / phases.matvec.calls`. The time of a phase that the
/// nodes never entered is its host time.
std::optional<double> figure_of(const Json& run, const std::string& expression);

/// Reads a folder's results.json. Throws InputError if it is not ours or of a later format.
Json read_results(const std::filesystem::path& folder);

std::string results_csv(const Json& results);

/// Tables for the terminal.
std::string results_text(const Json& results);

}  // namespace sparsecube
