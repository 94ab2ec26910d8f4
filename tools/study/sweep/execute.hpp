#pragma once

#include <filesystem>
#include <string>

#include "tools/study/backend.hpp"
#include "tools/study/plan.hpp"
#include "tools/study/sweep/workers.hpp"

namespace sparsecube {

/// What a run may use beside its plan.
struct RunSurroundings {
  const Backend& backend;
  std::filesystem::path files;      ///< where its folder goes; empty to save nothing
  std::filesystem::path orderings;  ///< a cache, or empty
  ClaimMemory claim_memory;         ///< may be empty
};

/// A run's own folder, relative to the study's: runs/0005.
std::string run_folder(int number);

/// Makes one run in this process. Returns its "figures" for the results, text to "print", and
/// "bad_input" if it failed on a file. An error fails the run and is not thrown.
Json execute_run(const PlannedRun& run, const RunSurroundings& surroundings);

}  // namespace sparsecube
