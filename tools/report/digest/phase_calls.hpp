#pragma once

#include <span>
#include <string>
#include <vector>

#include "tools/traces/stored_trace.hpp"

namespace sparsecube::report {

/// One passage of the nodes through a phase, from the first to enter until the last has left.
struct PhaseCall {
  std::string name;  ///< "factor", or "factor 3" where there are several
  int phase = 0;
  double start = 0;
  double end = 0;
  /// What each node did in it. These point into the trace.
  std::vector<std::pair<int, std::span<const sim::Segment>>> work;
};

/// In the order of time. They overlap unless the phases are aligned.
std::vector<PhaseCall> phase_calls(const sim::Trace& trace);

/// The seconds into the call at which each column was finished, or nothing if the call has no
/// labelled work. A column without a label of its own goes with its supernode.
std::vector<float> finish_times(const PhaseCall& call, const StoredTrace& stored);

}  // namespace sparsecube::report
