#pragma once

#include <string>
#include <vector>

#include "tools/traces/trace_files.hpp"

namespace sparsecube {

/// The trace in Paje's format, for pj_dump and ViTE. Each node has a `State` and a `Phase`.
std::string paje_trace(const sim::Trace& trace);

/// The trace as JSON trace events, for Perfetto. Gaps are idle time, and flows are messages.
/// `packed` compresses it with gzip, which Perfetto reads too.
std::string perfetto_trace(const sim::Trace& trace, bool packed, const TracedTasks& tasks = {});

/// Programs name their own phases, and Paje has no way to escape a quote.
std::vector<std::string> plain_phase_names(const sim::Trace& trace);

}  // namespace sparsecube
