#pragma once

#include <filesystem>
#include <map>

#include "algorithms/direct/analysis.hpp"
#include "tools/scenario/plan.hpp"

namespace sparsecube {

/// Work that several runs have in common. The first worker to do it leaves the outcome in a folder,
/// where later ones find it. So a heuristic that crashes or hangs takes only its own run with it.
/// A folder that cannot be written only makes the runs slower.
class SharedWork {
 public:
  explicit SharedWork(std::filesystem::path folder);

  /// Tells of a run to come. Nothing is stored that only one run needs.
  void expect(const PlannedRun& run);

  /// Sets the hooks that reuse an ordering and a mapping.
  void lend_to(const PlannedRun& run, AnalysisHooks& hooks) const;

 private:
  std::filesystem::path folder_;
  std::map<std::string, int> users_;  ///< of each recipe
};

}  // namespace sparsecube
