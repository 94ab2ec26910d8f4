#pragma once

#include <string>

#include "sim/trace.hpp"

namespace sparsecube::report {

/// The trace in Paje's format, for pj_dump and ViTE. Each node has a `State` and a `Phase`.
std::string paje_trace(const sim::Trace& trace);

/// The trace as JSON trace events, for Perfetto. Gaps are idle time, and flows are messages.
std::string perfetto_trace(const sim::Trace& trace);

}  // namespace sparsecube::report
