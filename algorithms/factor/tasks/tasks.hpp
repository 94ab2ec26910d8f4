#pragma once

#include "algorithms/factor/factorization.hpp"
#include "algorithms/schedule/scheduler.hpp"

/// Cholesky as a graph of tasks on dense tiles (after Hogg, Reid and Scott 2010).
namespace sparsecube {

inline bool runs_tasks(const Stages& stages) { return stages.factor.name == "tasks"; }

using ScheduleHook =
    std::function<Schedule(const SchedulingProblem&, const std::function<Schedule()>&)>;

/// Makes the graph for a layout that has its pattern, and calls the scheduler, through any hook.
std::shared_ptr<const ScheduledTasks> schedule_tasks(const Layout& layout, const Stages& stages,
                                                     const sim::Machine& machine,
                                                     const ScheduleHook& hook = {});

/// Follows `layout.tasks`, or else the default scheduler.
FactorPrograms prepare_tasks(const Layout&, const sim::Machine&, const Options&);

}  // namespace sparsecube
