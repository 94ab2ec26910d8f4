#pragma once

#include <filesystem>
#include <vector>

#include "tools/study/backend.hpp"
#include "tools/study/study_request.hpp"

/// The commands that work on a whole study. Each prints its outcome and returns the exit status, or
/// throws InputError.
namespace sparsecube {

inline constexpr int exit_failed_run = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_interrupted = 130;

int run_study(const StudyRequest& request, SweepOptions options, const Backend& backend);
int check_study(const StudyRequest& request);
int report_study(const std::filesystem::path& folder);
int merge_studies(const std::vector<std::filesystem::path>& shards,
                  const std::filesystem::path& out);

}  // namespace sparsecube
