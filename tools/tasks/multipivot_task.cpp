#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/multipivot/certificate.hpp"
#include "algorithms/optimize/multipivot/multipivot.hpp"
#include "algorithms/optimize/multipivot/recognize.hpp"
#include "tools/problems/arrays.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/programs/markov.hpp"
#include "tools/tasks/task.hpp"

namespace sparsecube {
namespace {

/// What rounding may add to a constraint's violation, and to the duality gap.
constexpr double violation_by_rounding = 1e-10;
constexpr double gap_by_rounding = 1e-7;

/// A problem in Oh's form, and the way back to the terms in which it was stated.
struct PivotProblem {
  RecognizedProgram form;
  double sense = 1;
  double constant = 0;

  double stated_objective(double objective) const { return constant + sense * objective; }
};

PivotProblem pivot_problem_of(const Program& stated) {
  return {recognize_dominant(stated), stated.maximize ? 1.0 : -1.0, stated.constant};
}

PivotProblem pivot_problem_of(const Settings& settings, const Problem& problem) {
  if (problem.program) return pivot_problem_of(*problem.program);
  if (!problem.implicit) throw InputError("it is a matrix, and no linear program");
  if (settings.choice("problem").name != "markov") {
    return pivot_problem_of(problem.implicit->expand());
  }
  return {{markov_program(markov_shape(problem.implicit->options, problem.implicit->seed))}};
}

std::string multipivot_objection(const Settings& settings, const Problem& problem) {
  double variables = 0;
  try {
    variables = pivot_problem_of(settings, problem).form.program.variables();
  } catch (const InputError& error) {
    return fmt::format(
        "{} lacks the diagonally dominant form that multipivot needs: {}. "
        R"(For any other linear program, use "task": "interior-point")",
        settings.choice("problem").name, error.what());
  }
  require_within_limit("fill", variables * variables, "multipivot: the size of the dense basis");
  return "";
}

/// Every basic solution lies above every feasible point, so one below a floor leaves none.
bool is_below_a_floor(std::span<const double> x, std::span<const double> floors) {
  double largest = 0;
  for (const double value : x) largest = std::max(largest, std::abs(value));
  for (std::size_t i = 0; i < floors.size(); ++i) {
    if (x[i] < floors[i] - violation_by_rounding * largest) return true;
  }
  return false;
}

CheckResult check_of_pivots(const BasisCertificate& found, bool optimal, double tolerance) {
  const bool solved = found.residual <= violation_by_rounding &&
                      found.dual_violation <= violation_by_rounding && found.gap <= gap_by_rounding;
  const bool feasible = found.violation <= tolerance + violation_by_rounding;
  return {solved && (feasible || !optimal),
          {{"constraints", found.constraints},
           {"violation", found.violation},
           {"residual", found.residual},
           {"dual_violation", found.dual_violation},
           {"gap", found.gap}}};
}

void report_pivots(TaskRun& run, const PivotProblem& problem, const MultipivotOutcome& outcome) {
  const ProblemSize size = size_of(run.problem);
  const bool infeasible = is_below_a_floor(outcome.x, problem.form.floors);
  const char* status = outcome.optimal ? "optimal" : "iteration-limit";
  run.result.solution =
      SolutionResult{.status = infeasible ? "infeasible" : status,
                     .objective = problem.stated_objective(outcome.objectives.back()),
                     .iterations = outcome.iterations(),
                     .time_per_iteration = outcome.time_per_iteration,
                     .operations_per_iteration = multipivot_operations(
                         size.columns, std::max<Count>(0, size.nonzeros - size.rows))};
  for (Index k = 0; k < outcome.iterations(); ++k) {
    run.result.pivots.push_back(
        {k + 1, problem.stated_objective(outcome.objectives[k]), outcome.pivots[k]});
  }
  if (!run.settings.saves("solution")) return;
  std::vector<double> x = outcome.x;
  for (double& value : x) value *= problem.form.sign;
  run.save("solution", "solution.mtx", real_array_text({x}, "The value of each variable"));
}

void run_multipivot(TaskRun& run) {
  const PivotProblem problem = pivot_problem_of(run.settings, run.problem);
  const DominantProgram& program = problem.form.program;
  const MultipivotOptions options{run.settings.values.integer("max_iterations"),
                                  run.settings.values.number("tolerance")};
  const MultipivotOutcome outcome = solve_by_multiple_pivots(program, options, run.computer);
  report_pivots(run, problem, outcome);
  const BasisCertificate found = certify_basis(program, outcome.x, outcome.basis);
  run.result.check = check_of_pivots(found, outcome.optimal, options.tolerance);
  run.remark(judge_condition(found.condition, "the last basis",
                             "Its rows are barely dominant; use a discount further from 1"),
             found.condition);
}

}  // namespace

void add_multipivot_task(Registry<Task>& table) {
  const MultipivotOptions defaults;
  table.add(
      {.name = "multipivot",
       .summary = "Solve a linear program with few variables and many diagonally dominant "
                  "constraints, by many pivots at once (Oh 1993)",
       .keys = {{{"max_iterations", OptionType::integer, "Stop after this many iterations",
                  static_cast<double>(defaults.max_iterations), 1, 1e9}},
                {{"tolerance", OptionType::number,
                  "The violation that a constraint may keep, relative to the largest variable",
                  defaults.tolerance, 1e-15, 1}}},
       .run = run_multipivot,
       .objection = multipivot_objection,
       .takes_implicit_programs = true,
       .aligns_phases = false});
}

}  // namespace sparsecube
