#pragma once

#include <filesystem>
#include <string>

#include "algorithms/direct/analysis.hpp"
#include "sim/multicomputer.hpp"
#include "tools/scenario/plan.hpp"
#include "tools/sweep/workers.hpp"

namespace sparsecube {

/// Null means that this process has no part in the run.
using MakeComputer = std::function<std::unique_ptr<sim::Multicomputer>(const sim::Platform&,
                                                                       const sim::RunOptions&)>;

/// What a run may use beside its plan.
struct RunSurroundings {
  MakeComputer make_computer;   ///< empty for the simulator
  std::filesystem::path files;  ///< where its folder goes; empty to save nothing
  /// Sets the hooks that reuse an ordering and a mapping.
  std::function<void(AnalysisHooks&)> lend = [](AnalysisHooks&) {};
  ClaimMemory claim_memory;  ///< may be empty
  bool factor_only = false;  ///< a timing-only run may end with its factorization
};

/// A run's own folder, relative to the study's: runs/0005.
std::string run_folder(int number);

/// Makes one run in this process. An error fails the run and is not thrown.
RunOutcome execute_run(const PlannedRun& run, const RunSurroundings& surroundings);

}  // namespace sparsecube
