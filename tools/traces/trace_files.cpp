#include "tools/traces/trace_files.hpp"
#include "algorithms/factor/tasks/tiling.hpp"
#include "algorithms/schedule/scheduler.hpp"

#include "tools/problems/files.hpp"
#include "tools/traces/exports.hpp"
#include "tools/traces/stored_trace.hpp"

namespace sparsecube {

TracedTasks traced_tasks(const ScheduledTasks& tasks, const sim::Trace& trace) {
  const auto phase = std::ranges::find(trace.phases, "factor");
  if (phase == trace.phases.end()) return {};
  const TaskGraph& graph = tasks.graph;
  std::vector<Index> last_on_tile(graph.tiles.size());
  for (Index task = 0; task < graph.tasks(); ++task) last_on_tile[graph.tile[task]] = task;
  const Tiling& tiling = *tasks.tiling;
  std::vector<Index> finisher(tiling.piece_at.size());
  for (Index position = 0; position < length(finisher); ++position) {
    finisher[tiling.supernodes.order[position]] =
        last_on_tile[tiling.shapes[tiling.piece_at[position]].slot];
  }
  return {static_cast<int>(phase - trace.phases.begin()),
          graph.kind,
          graph.column,
          tasks.schedule.owner,
          graph.predecessors,
          finisher};
}

std::map<std::string, std::string> write_trace_files(const std::filesystem::path& folder,
                                                     const sim::Trace& trace,
                                                     const TracedFactor* factor) {
  constexpr std::size_t most_plain_segments = 500'000;  // about 70 MB of JSON
  std::size_t segments = 0;
  for (const auto& lane : trace.segments) segments += lane.size();
  const bool packed = segments > most_plain_segments;
  std::map<std::string, std::string> names{
      {"trace", "trace.bin"},
      {"paje", "trace.paje"},
      {"perfetto", packed ? "perfetto.json.gz" : "perfetto.json"}};
  write_file(folder / names["trace"], encode_trace(trace, factor));
  write_file(folder / names["paje"], paje_trace(trace));
  write_file(folder / names["perfetto"],
             perfetto_trace(trace, packed, factor ? factor->tasks : TracedTasks()));
  return names;
}

}  // namespace sparsecube
