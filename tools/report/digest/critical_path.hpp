#pragma once

#include <array>
#include <vector>

#include "sim/trace.hpp"

namespace sparsecube::report {

enum class PathKind { computing, overhead, transit };

/// Work on one node, or a message on its way from `from` to `to`.
struct PathStep {
  double start = 0;
  double end = 0;
  PathKind kind = PathKind::computing;
  int from = 0;
  int to = 0;
};

/// The chain of work and messages that the end of the run had to wait for, from time zero on and
/// without gaps. Transit includes a message's wait for a link, and its forwarding.
std::vector<PathStep> critical_path(const sim::Trace& trace);

/// The path's seconds between two times, by kind.
std::array<double, 3> split_path(const std::vector<PathStep>& path, double start, double end);

/// The segment in which a node spent the last instant before `time`, or null.
const sim::Segment* segment_before(const std::vector<sim::Segment>& segments, double time);

double end_of(const sim::Trace& trace);

}  // namespace sparsecube::report
