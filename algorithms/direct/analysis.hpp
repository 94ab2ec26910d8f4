#pragma once

#include <functional>
#include <string>

#include "algorithms/factor/layout.hpp"
#include "algorithms/stages.hpp"
#include "sim/multicomputer.hpp"

namespace sparsecube {

struct Schedule;
struct SchedulingProblem;

/// How the program around the algorithms takes part in an analysis. Each may be empty.
struct AnalysisHooks {
  /// Returns the ordering of this graph from an earlier run, or calls the function given.
  std::function<Ordering(const Graph&, const std::function<Ordering()>&)> reuse_ordering;
  /// Gets the number of the factor's entries before any is stored, and throws if it is too large.
  std::function<void(Count)> admit_factor;
  /// Like `reuse_ordering`, for the mapping of a layout that has its ordering and pattern.
  std::function<Mapping(const Layout&, const std::function<Mapping()>&)> reuse_mapping;
  /// Likewise, for the schedule of the factorization `tasks`.
  std::function<Schedule(const SchedulingProblem&, const std::function<Schedule()>&)>
      reuse_schedule;
};

/// Why the stages cannot run together on that many nodes, or nothing if they can.
std::string objection_to(const Stages& stages, int nodes);

/// Orders a matrix's graph, finds the elimination forest and the factor's pattern, and maps the
/// columns, or schedules the tasks too. Stages that run on the nodes do so now. `signs` is in the
/// input's numbering, and is empty unless the matrix is quasi-definite.
Layout analyse(const Graph& graph, const Stages& stages, sim::Multicomputer& computer,
               const AnalysisHooks& hooks = {}, std::span<const double> signs = {});

}  // namespace sparsecube
