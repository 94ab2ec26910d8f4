#include "tools/tasks/task.hpp"

#include "algorithms/factor/factorization.hpp"
#include "algorithms/schedule/scheduler.hpp"
#include "algorithms/solve/solver.hpp"
#include "algorithms/symbolic/symbolic.hpp"
#include "tools/heuristics/users_heuristics.hpp"

namespace sparsecube {

std::vector<Key> stage_keys() {
  Key mapping = choice_key("mapping", "Which node owns each column", "geist-ng", mappings);
  mapping.default_for = [](const Settings& settings, const Problem*) {
    const bool placed = orderings().at(settings.choice("ordering").name).places_columns;
    return std::string(placed ? "from-ordering" : "geist-ng");
  };
  Key scheduler = choice_key("scheduler", R"(Where and when the tasks of the factor "tasks" run)",
                             Stages().scheduler.name, schedulers);
  scheduler.needed_key = "factor";
  scheduler.needed_choice = "tasks";
  return {choice_key("ordering", "The order of elimination", "mmd", orderings),
          mapping,
          choice_key("forest", "Who finds the elimination forest", "host", forest_algorithms),
          choice_key("symbolic", "Who finds the factor's pattern", "host", symbolic_algorithms),
          choice_key("factor", "The numeric factorization", "fan-in", factorizations),
          scheduler,
          choice_key("forward", "The solver for L", "fifs", forward_solvers),
          choice_key("backward", "The solver for the transpose of L", "bfbs", backward_solvers)};
}

void TaskRun::remark(const Remarks& remarks, double condition) {
  if (remarks.fault.empty() && remarks.warning.empty()) return;
  CheckResult& check = result.check.value();
  check.passed &= remarks.fault.empty();
  check.figures["condition"] = condition;
  fault = remarks.fault;
  if (!remarks.warning.empty()) result.warnings.push_back(remarks.warning);
}

Registry<Task>& tasks() {
  static Registry<Task> table = [] {
    add_users_heuristics();
    Registry<Task> all("task", {});
    add_cholesky_task(all);
    add_interior_point_task(all);
    add_multipivot_task(all);
    add_network_task(all);
    return all;
  }();
  return table;
}

}  // namespace sparsecube
