#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "algorithms/sparse/matrix.hpp"
#include "sim/trace.hpp"

namespace sparsecube {

/// The factor that a traced run worked on, in elimination order. A trace's labels are its columns.
struct TracedFactor {
  const Lists& pattern;  ///< the rows below the diagonal
  const std::vector<Index>& parent;
  const std::vector<Index>& owner;
  const std::vector<Index>& order;  ///< each column's number in the input
};

/// Stores a run's trace in `folder`, for the report and for other viewers. `factor` may be null.
/// Returns the names of the files written, by their key under the run's "files".
std::map<std::string, std::string> write_trace_files(const std::filesystem::path& folder,
                                                     const sim::Trace& trace,
                                                     const TracedFactor* factor);

}  // namespace sparsecube
