#pragma once

#include <filesystem>

#include "tools/records/study_result.hpp"

/// The one place where results become text, and text becomes results.
namespace sparsecube {

std::string results_json(const StudyResult& study);

/// Reads a folder's results.json. Throws InputError if it is damaged or of a later format.
StudyResult read_results(const std::filesystem::path& folder);

/// For the way from a worker, and for resuming. A text that is not whole gives nothing.
std::string outcome_text(const RunOutcome& outcome);
std::optional<RunOutcome> outcome_from(std::string_view text);

}  // namespace sparsecube
