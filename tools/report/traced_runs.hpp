#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/report/charts/labels.hpp"
#include "tools/report/digest/digest.hpp"
#include "tools/report/figures/gnuplot.hpp"

namespace sparsecube::report {

struct TracedRun {
  const Run* run;
  Digest digest;
  std::vector<std::string> figures;  ///< for each period the name of its files, or none
};

struct TracedRuns {
  std::vector<TracedRun> runs;
  std::vector<Drawing> drawings;
  std::vector<std::string> warnings;
};

/// Reads the traces one by one, and shares the page's room out among them. A trace that is missing
/// or damaged becomes a warning.
TracedRuns read_traced_runs(const std::filesystem::path& folder, const std::vector<Run>& runs);

}  // namespace sparsecube::report
