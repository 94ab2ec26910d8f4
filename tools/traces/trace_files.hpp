#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "algorithms/schedule/task_graph.hpp"
#include "sim/trace.hpp"

namespace sparsecube {

/// The tasks of a factorization, if it has any. In its phase, a trace's labels are their numbers.
struct TracedTasks {
  int phase = -1;
  std::vector<TaskKind> kind;
  std::vector<Index> column;  ///< the first that each writes
  std::vector<Index> owner;   ///< where each becomes ready
  Lists predecessors;
  std::vector<Index> finisher;  ///< for each column, the task that factors its diagonal entry

  bool has(Index label) const { return label >= 0 && label < length(kind); }
  /// The column that a label stands for.
  Index column_of(int label_phase, Index label) const {
    return label_phase != phase ? label : has(label) ? column[label] : sim::no_label;
  }
};

struct ScheduledTasks;

/// The tasks that ran in a trace's phase "factor".
TracedTasks traced_tasks(const ScheduledTasks& tasks, const sim::Trace& trace);

/// The factor that a traced run worked on, in elimination order. A trace's labels are its columns.
struct TracedFactor {
  const Lists& pattern;  ///< the rows below the diagonal
  const std::vector<Index>& parent;
  const std::vector<Index>& owner;
  const std::vector<Index>& order;  ///< each column's number in the input
  TracedTasks tasks{};
};

/// Stores a run's trace in `folder`, for the report and for other viewers. `factor` may be null.
/// Returns the names of the files written, by their key under the run's "files".
std::map<std::string, std::string> write_trace_files(const std::filesystem::path& folder,
                                                     const sim::Trace& trace,
                                                     const TracedFactor* factor);

}  // namespace sparsecube
