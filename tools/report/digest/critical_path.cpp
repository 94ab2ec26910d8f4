#include "tools/report/digest/critical_path.hpp"

#include <algorithm>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube::report {
namespace {

bool waits_for_all(const sim::Segment* segment) {
  return segment == nullptr ||
         (segment->state == sim::State::idle && segment->message == sim::no_message);
}

/// At the end of a phase, the node that the others waited for.
int last_to_finish(const sim::Trace& trace, double time, int otherwise) {
  for (int node = 0; node < length(trace.segments); ++node) {
    if (!waits_for_all(segment_before(trace.segments[node], time))) return node;
  }
  return otherwise;
}

/// The step that ends on `node` at `time`. A wait that no message explains, such as one for a
/// packet that the node only forwards, counts as transit.
PathStep step_before(const sim::Trace& trace, int node, double time, bool may_change_node) {
  if (waits_for_all(segment_before(trace.segments[node], time))) {
    node = last_to_finish(trace, time, node);
  }
  const sim::Segment* segment = segment_before(trace.segments[node], time);
  PathStep step{segment == nullptr ? 0 : segment->start, time, PathKind::transit, node, node};
  if (waits_for_all(segment)) return step;
  if (segment->state != sim::State::idle) {
    step.kind = segment->state == sim::State::busy ? PathKind::computing : PathKind::overhead;
  } else if (const auto& message = trace.messages[segment->message];
             may_change_node && message.sent <= time) {
    step.start = message.sent;
    step.from = message.source;
  }
  return step;
}

}  // namespace

const sim::Segment* segment_before(const std::vector<sim::Segment>& segments, double time) {
  const auto found = std::partition_point(segments.begin(), segments.end(),
                                          [&](const sim::Segment& s) { return s.end < time; });
  return found == segments.end() ? nullptr : &*found;
}

double end_of(const sim::Trace& trace) {
  double end = 0;
  for (const auto& segments : trace.segments) {
    if (!segments.empty()) end = std::max(end, segments.back().end);
  }
  return end;
}

std::vector<PathStep> critical_path(const sim::Trace& trace) {
  std::vector<PathStep> path;
  int node = 0;
  int steps_without_time = 0;  // free messages take none, but they cannot form a circle
  for (double time = end_of(trace); time > 0;) {
    const PathStep step =
        step_before(trace, node, time, steps_without_time <= length(trace.segments));
    steps_without_time = step.start < time ? 0 : steps_without_time + 1;
    const bool continues = !path.empty() && step.kind != PathKind::transit &&
                           path.back().kind == step.kind && path.back().from == step.to;
    if (continues) {
      path.back().start = step.start;
    } else {
      path.push_back(step);
    }
    node = step.from;
    time = step.start;
  }
  std::reverse(path.begin(), path.end());
  return path;
}

std::array<double, 3> split_path(const std::vector<PathStep>& path, double start, double end) {
  std::array<double, 3> seconds{};
  auto step = std::partition_point(path.begin(), path.end(),
                                   [&](const PathStep& s) { return s.end <= start; });
  for (; step != path.end() && step->start < end; ++step) {
    seconds[static_cast<int>(step->kind)] +=
        std::min(end, step->end) - std::max(start, step->start);
  }
  return seconds;
}

}  // namespace sparsecube::report
