#include "algorithms/factor/tasks/tasks.hpp"

#include "algorithms/factor/tasks/runtime.hpp"
#include "algorithms/schedule/policy.hpp"

namespace sparsecube {

std::shared_ptr<const ScheduledTasks> schedule_tasks(const Layout& layout, const Stages& stages,
                                                     const sim::Machine& machine,
                                                     const ScheduleHook& hook) {
  const Options options = stages.factor.options.with_defaults(factorizations().at("tasks").options);
  const std::shared_ptr<Tiling> tiling = cut_into_tiles(layout, machine, options);
  auto tasks = std::make_shared<ScheduledTasks>(
      ScheduledTasks{connect_tiles(*tiling), {}, stages.scheduler, stages.seed, tiling});
  tasks->graph.work = work_of_tasks(layout, machine, *tiling, tasks->graph);

  const SchedulingProblem problem{tasks->graph, layout.nodes, machine, stages.seed};
  const auto schedule = [&] { return schedule_with(stages.scheduler, problem); };
  tasks->schedule = hook ? hook(problem, schedule) : schedule();
  require_valid(tasks->schedule, problem, "the scheduler " + stages.scheduler.name);
  return tasks;
}

FactorPrograms prepare_tasks(const Layout& layout, const sim::Machine& machine,
                             const Options& options) {
  const auto tasks =
      layout.tasks ? layout.tasks : schedule_tasks(layout, {.factor = {"tasks", options}}, machine);
  const auto routing = std::make_shared<const Routing>(*tasks, layout.nodes);
  const Scheduler& row = schedulers().at(tasks->scheduler.name);
  const auto program = [tasks, routing, &row](sim::Node& node, LocalBlocks& factor) {
    if (!row.policy) return TaskRuntime(node, factor, *routing, false).follow_schedule();
    const auto policy = row.policy(tasks->scheduler.options.with_defaults(row.options));
    if (!policy) throw RunError("the scheduler " + row.name + " made no policy");
    const Count steals = follow_policy(node, factor, *routing, *tasks, *policy);
    if (node.id() == 0) tasks->steals += steals;
  };
  return {.blocks = std::make_shared<const BlockLayout>(routing->blocks(layout)),
          .factor_blocks = program};
}

}  // namespace sparsecube
