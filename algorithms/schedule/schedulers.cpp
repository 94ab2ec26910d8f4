#include <fmt/format.h>

#include <cmath>

#include "algorithms/schedule/heuristics.hpp"

namespace sparsecube {

Registry<Scheduler>& schedulers() {
  static Registry<Scheduler> table(
      "scheduler",
      {
          {.name = "heft",
           .summary = "Each task to the node where it finishes first (Topcuoglu et al. 2002)",
           .schedule = [](const SchedulingProblem& problem,
                          const Options&) { return heft(problem); }},
          {.name = "cyclic",
           .summary = "Proportional subtrees, and a two-dimensional block-cyclic top",
           .schedule = [](const SchedulingProblem& problem,
                          const Options&) { return block_cyclic(problem); }},
          {.name = "search",
           .summary = "Improve the best of several schedules under a fast model of the run",
           .options = {{"evaluations", OptionType::integer,
                        "How many schedules the model times; 0 is 1,000, or fewer of a large graph",
                        0.0, 0, 1e9}},
           .schedule =
               [](const SchedulingProblem& problem, const Options& options) {
                 return search_schedule(problem, options.integer("evaluations"));
               }},
          {.name = "work-stealing",
           .summary = "During the run, idle nodes ask others for ready tasks",
           .options = {{.name = "victim",
                        .type = OptionType::text,
                        .summary = "Whom an idle node asks",
                        .fallback = std::string("random"),
                        .allowed = {"random", "nearest"}}},
           .policy = work_stealing},
          {.name = "central",
           .summary =
               "During the run, node 0 gives each task to the node that would finish it first",
           .schedule = [](const SchedulingProblem& problem,
                          const Options&) { return central_start(problem); },
           .policy = central_queue},
      });
  return table;
}

Schedule schedule_with(const Choice& scheduler, const SchedulingProblem& problem) {
  const Scheduler& row = schedulers().at(scheduler.name);
  if (row.schedule) return row.schedule(problem, scheduler.options.with_defaults(row.options));
  if (row.policy) return block_cyclic(problem);
  throw RunError("the scheduler " + row.name + " must give `schedule`, `policy` or both");
}

void require_valid(const Schedule& schedule, const SchedulingProblem& problem,
                   const std::string& source) {
  const auto require_one_a_task = [&](const char* what, Index given) {
    if (given == problem.tasks()) return;
    throw RunError(fmt::format("{} gave {} {} for {} tasks", source, given, what, problem.tasks()));
  };
  require_one_a_task("owners", length(schedule.owner));
  if (!schedule.priority.empty()) require_one_a_task("priorities", length(schedule.priority));
  for (Index task = 0; task < problem.tasks(); ++task) {
    if (const Index owner = schedule.owner[task]; owner < 0 || owner >= problem.nodes) {
      throw RunError(fmt::format("{} gave task {} the owner {}, but the nodes are 0 to {}", source,
                                 task, owner, problem.nodes - 1));
    }
    if (!schedule.priority.empty() && std::isnan(schedule.priority[task])) {
      throw RunError(fmt::format("{} gave task {} a priority that is not a number", source, task));
    }
  }
}

}  // namespace sparsecube
