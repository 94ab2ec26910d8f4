#include "tools/report/digest/phase_calls.hpp"

#include <algorithm>
#include <cmath>

#include "tools/report/digest/task_runs.hpp"

namespace sparsecube::report {
namespace {

using Stretch = std::span<const sim::Segment>;

/// A node's unbroken stays in each phase.
std::vector<std::vector<Stretch>> stretches_by_phase(Stretch segments, std::size_t phases) {
  std::vector<std::vector<Stretch>> stretches(phases);
  for (std::size_t first = 0, last = 0; first < segments.size(); first = last) {
    while (last < segments.size() && segments[last].phase == segments[first].phase) ++last;
    stretches[segments[first].phase].push_back(segments.subspan(first, last - first));
  }
  return stretches;
}

std::size_t nearest_stretch(const std::vector<Stretch>& stretches, double start) {
  const auto distance = [&](std::size_t k) { return std::abs(stretches[k].front().start - start); };
  const std::size_t later =
      std::partition_point(stretches.begin(), stretches.end() - 1,
                           [&](Stretch s) { return s.front().start < start; }) -
      stretches.begin();
  return later > 0 && distance(later - 1) < distance(later) ? later - 1 : later;
}

/// A stay of no length leaves no trace, so a node may have fewer stays than the phase had calls.
/// Its stays then go to the calls that are nearest in time.
void add_calls(std::vector<PhaseCall>& calls, const std::string& name, int phase,
               const std::vector<std::vector<std::vector<Stretch>>>& by_node) {
  const auto fewer = [&](auto& a, auto& b) { return a[phase].size() < b[phase].size(); };
  const std::vector<Stretch>& fullest =
      (*std::max_element(by_node.begin(), by_node.end(), fewer))[phase];
  const std::size_t first = calls.size();
  for (const Stretch stretch : fullest) {
    const std::string number =
        fullest.size() > 1 ? " " + std::to_string(calls.size() - first + 1) : "";
    calls.push_back({name + number, phase, stretch.front().start, stretch.back().end});
  }
  for (int node = 0; node < length(by_node); ++node) {
    const std::vector<Stretch>& own = by_node[node][phase];
    for (std::size_t k = 0; k < own.size(); ++k) {
      const double start = own[k].front().start;
      PhaseCall& call =
          calls[first + (own.size() == fullest.size() ? k : nearest_stretch(fullest, start))];
      call.start = std::min(call.start, start);
      call.end = std::max(call.end, own[k].back().end);
      call.work.emplace_back(node, own[k]);
    }
  }
}

std::vector<float> finish_times_by_task(const PhaseCall& call, const TracedTasks& tasks) {
  const std::vector<RanTask> runs = task_runs(call, tasks);
  std::vector<float> finish;
  finish.reserve(tasks.finisher.size());
  for (const Index task : tasks.finisher)
    finish.push_back(static_cast<float>(runs[task].end - call.start));
  return finish;
}

}  // namespace

std::vector<PhaseCall> phase_calls(const sim::Trace& trace) {
  std::vector<std::vector<std::vector<Stretch>>> by_node;
  by_node.reserve(trace.segments.size());
  for (const auto& segments : trace.segments) {
    by_node.push_back(stretches_by_phase(segments, trace.phases.size()));
  }
  std::vector<PhaseCall> calls;
  for (int phase = 0; phase < length(trace.phases); ++phase) {
    add_calls(calls, trace.phases[phase], phase, by_node);
  }
  std::stable_sort(calls.begin(), calls.end(), [](auto& a, auto& b) { return a.start < b.start; });
  return calls;
}

std::vector<float> finish_times(const PhaseCall& call, const StoredTrace& stored) {
  if (call.phase == stored.tasks.phase) return finish_times_by_task(call, stored.tasks);
  const Index n = length(stored.parent);
  std::vector<float> on_owner(n, -1);
  std::vector<float> finish(n, -1);
  bool labelled = false;
  for (const auto& [node, segments] : call.work) {
    for (const sim::Segment& segment : segments) {
      const Index j = segment.label;
      if (j < 0 || j >= n || segment.state != sim::State::busy) continue;
      float& time = (stored.owner[j] == node ? on_owner : finish)[j];
      time = std::max(time, static_cast<float>(segment.end - call.start));
      labelled = true;
    }
  }
  if (!labelled) return {};
  for (Index j = 0; j < n; ++j) {
    if (on_owner[j] >= 0) finish[j] = on_owner[j];
    if (finish[j] < 0 && j > 0 && stored.parent[j - 1] == j) finish[j] = finish[j - 1];
  }
  for (Index j = n - 1; j >= 0; --j) {
    if (finish[j] >= 0) continue;
    const Index parent = stored.parent[j];
    finish[j] = parent < 0 ? static_cast<float>(call.end - call.start) : finish[parent];
  }
  return finish;
}

}  // namespace sparsecube::report
