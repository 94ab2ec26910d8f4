#pragma once

#include <filesystem>
#include <vector>

#include "tools/study/json.hpp"
#include "tools/study/sweep/output_folder.hpp"

namespace sparsecube {

/// The results of a whole study from those of its shards. Throws InputError unless they come from
/// one study, version and set of inputs, and hold every run.
Json merged_results(const std::vector<std::filesystem::path>& shards, OutputFolder& for_files);

}  // namespace sparsecube
