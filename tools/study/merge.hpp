#pragma once

#include <filesystem>
#include <vector>

#include "tools/records/study_result.hpp"
#include "tools/sweep/output_folder.hpp"

namespace sparsecube {

/// Those that the run has saved.
void copy_files(const RunResult& run, const std::filesystem::path& from, OutputFolder& out);

/// The runs of a whole study from those of its shards. Throws InputError unless they come from
/// one study, version and set of inputs, and hold every run.
StudyResult merged_results(const std::vector<std::filesystem::path>& shards,
                           OutputFolder& for_files);

}  // namespace sparsecube
