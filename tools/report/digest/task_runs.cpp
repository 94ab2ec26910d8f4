#include "tools/report/digest/task_runs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tools/report/digest/digest.hpp"

namespace sparsecube::report {
namespace {

constexpr std::size_t bytes_per_task = 3 * sizeof(double) + 3 * sizeof(Index) + 1;
constexpr int not_seen = -1;

}  // namespace

std::vector<RanTask> task_runs(const PhaseCall& call, const TracedTasks& tasks) {
  std::vector<RanTask> runs(tasks.kind.size(), {.ready = call.start, .node = not_seen});
  for (const auto& [node, segments] : call.work) {
    for (const sim::Segment& segment : segments) {
      if (segment.state != sim::State::busy || !tasks.has(segment.label)) continue;
      RanTask& run = runs[segment.label];
      if (run.node == not_seen) run.start = segment.start;
      run.node = node;
      run.end = segment.end;
    }
  }
  for (Index task = 0; task < length(runs); ++task) {
    RanTask& run = runs[task];
    for (const Index other : tasks.predecessors[task]) {
      run.ready = std::max(run.ready, runs[other].end);
    }
    if (run.node == not_seen) run = {run.ready, run.ready, run.ready, tasks.owner[task]};
  }
  return runs;
}

std::vector<Index> longest_chain(const std::vector<RanTask>& runs, const Lists& predecessors) {
  std::vector<double> seconds(runs.size());
  std::vector<Index> previous(runs.size(), not_seen);
  Index last = not_seen;
  for (Index task = 0; task < length(runs); ++task) {
    for (const Index other : predecessors[task]) {
      if (seconds[other] < seconds[task]) continue;
      seconds[task] = seconds[other];
      previous[task] = other;
    }
    seconds[task] += runs[task].end - runs[task].start;
    if (last == not_seen || seconds[task] >= seconds[last]) last = task;
  }
  std::vector<Index> chain;
  for (; last != not_seen; last = previous[last]) chain.push_back(last);
  std::ranges::reverse(chain);
  return chain;
}

void digest_tasks(Digest& digest, const StoredTrace& stored, std::size_t budget) {
  const TracedTasks& tasks = stored.tasks;
  const std::size_t bytes = tasks.kind.size() * bytes_per_task;
  if (bytes == 0) return;
  std::size_t kept = 0;
  for (const PhaseCall& call : phase_calls(stored.trace)) {
    if (call.phase != tasks.phase) continue;
    if ((kept + 1) * bytes > budget) {
      digest.omissions.push_back(fmt::format("The {} tasks are not told apart from {} on.",
                                             count_text(tasks.kind.size()), call.name));
      break;
    }
    const std::vector<RanTask> runs = task_runs(call, tasks);
    for (const auto& [ready, start, end, node] : runs) {
      for (const double time : {ready, start, end}) put<double>(digest.arrays["taskTimes"], time);
      put<Index>(digest.arrays["taskNodes"], node);
    }
    for (const Index task : longest_chain(runs, tasks.predecessors)) {
      put<Index>(digest.arrays["taskChain"], kept * runs.size() + task);
    }
    ++kept;
  }
  if (kept == 0) return;
  for (const TaskKind kind : tasks.kind) put<std::uint8_t>(digest.arrays["taskKinds"], kind);
  for (const Index node : tasks.owner) put<Index>(digest.arrays["taskOwners"], node);
}

}  // namespace sparsecube::report
