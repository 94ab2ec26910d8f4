#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/optimizer.hpp"
#include "algorithms/optimize/systems/system.hpp"
#include "tools/tasks/optimization_output.hpp"
#include "tools/tasks/task.hpp"

namespace sparsecube {
namespace {

std::vector<Alternative> interior_point_methods() {
  const std::vector<OptionSpec> options{
      {"as_published", OptionType::flag,
       "Only the work of the paper's own iteration, without our safeguards", false}};
  return {{"predictor-corrector", "Mehrotra's method: two solves with each factor", options},
          {"path-following", "The plain primal-dual method: one solve with each factor", options},
          {"dual-affine", "Dual affine scaling, for linear programs: the least work an iteration"}};
}

std::vector<Key> interior_point_keys() {
  Key system = choice_key("system", "How the Newton equations are solved", "normal", systems);
  system.default_for = [](const Settings& /*settings*/, const Problem* problem) {
    const bool quadratic = problem && problem->program && problem->program->is_quadratic();
    return OptionValue(std::string(quadratic ? "augmented" : "normal"));
  };
  std::vector<Key> keys = stage_keys();
  keys.push_back({{"method", OptionType::text, "The interior-point method",
                   std::string("predictor-corrector")},
                  interior_point_methods});
  keys.push_back(std::move(system));
  keys.push_back({{"max_iterations",
                   OptionType::integer,
                   "Stop after this many iterations, which counts as a success",
                   {},
                   1,
                   1e9}});
  keys.push_back(
      {{"tolerance", OptionType::number,
        "The relative gap and residuals at which a point is optimal", 1e-8, 1e-14, 0.1}});
  keys.push_back({{"log", OptionType::flag, "Print a line for each iteration", false}});
  return keys;
}

OptimizerSettings optimizer_settings(const Settings& settings) {
  const Choice& choice = settings.choice("method");
  const bool dual_affine = choice.name == "dual-affine";
  Method method{.predicts = choice.name == "predictor-corrector",
                .as_published = dual_affine || choice.options.flag("as_published"),
                .tolerance = settings.values.number("tolerance"),
                .dual_affine = dual_affine};
  if (settings.values.has("max_iterations")) {
    method.max_iterations = settings.values.integer("max_iterations");
  }
  return {method, settings.choice("system"), settings.stages()};
}

std::string objection_to_interior_point(const Settings& settings, const Problem& problem) {
  if (!problem.program) {
    return problem.implicit
               ? ""
               : R"(the problem is a matrix; give a program, such as an MPS or LP file or )"
                 R"("random-lp", or choose the task "cholesky")";
  }
  if (problem.program->is_quadratic() && settings.choice("method").name == "dual-affine") {
    return R"(method "dual-affine" cannot run: the objective is quadratic; choose another)";
  }
  const Choice& choice = settings.choice("system");
  const SystemAlgorithm& row = systems().at(choice.name);
  if (!row.objection) return "";
  const std::string reason =
      row.objection(*problem.program, choice.options.with_defaults(row.options), settings.stages(),
                    settings.nodes());
  return reason.empty() ? "" : fmt::format(R"(system "{}" cannot run: {})", choice.name, reason);
}

void report_system_figures(RunResult& result, const Attempt& pass) {
  for (const auto& [path, value] : pass.figures) {
    const std::string name = path.substr(path.find('.') + 1);
    const bool whole = value == std::floor(value) && std::abs(value) < 1e18;
    if (path.starts_with("system.")) {
      result.system[name] = whole ? Plain(static_cast<Count>(value)) : Plain(value);
    } else {
      FactorResult& factor = result.factor ? *result.factor : result.factor.emplace();
      (name == "nonzeros" ? factor.nonzeros : factor.operations) = static_cast<Count>(value);
    }
  }
}

void report_solution(TaskRun& run, const Program& program, const Optimization& answer) {
  const bool has_objective =
      answer.status != Status::infeasible && answer.status != Status::unbounded;
  SolutionResult solution{
      name_of(answer.status), has_objective ? objective_at(program, answer.x) : std::nan(""),
      answer.iterations,
      answer.loop_time / static_cast<double>(std::max<Count>(answer.iterations, 1))};
  for (const sim::PhaseAccount& phase : run.computer.record().phases) {
    if (phase.calls == 0 || phase.name == "vector") continue;
    solution.time_per_call[phase.name] =
        phase.time(run.computer.nodes()) / static_cast<double>(phase.calls);
  }
  run.result.solution = std::move(solution);
}

std::vector<ConvergenceStep> convergence_of(const std::vector<Measures>& history) {
  std::vector<ConvergenceStep> steps;
  for (Index k = 1; k < length(history); ++k) {
    const Measures& m = history[k];
    steps.push_back(
        {k, m.primal_objective, m.dual_objective, m.primal_residual, m.dual_residual, m.gap});
  }
  return steps;
}

void run_interior_point(TaskRun& run) {
  const Program& program = run.problem.program.value();
  const OptimizerSettings settings = optimizer_settings(run.settings);
  Optimization answer = solve_program(program, settings, run.computer, run.hooks);
  if (answer.status == Status::iteration_limit && !run.settings.values.has("max_iterations")) {
    answer.status = Status::stalled;
    answer.checked = false;
  }

  if (answer.first.layout) run.describe(*answer.first.layout);
  report_system_figures(run.result, answer.first);
  report_solution(run, program, answer);
  run.result.convergence = convergence_of(answer.first.history);
  run.result.check = {answer.checked, {answer.check.begin(), answer.check.end()}};
  if (run.settings.values.flag("log")) run.log(iteration_log(answer));
  if (answer.needed_safeguards) {
    run.result.warnings.push_back(fmt::format(
        "rounding errors stopped the published method after {} iterations, so the program was "
        "solved again with the safeguards, and the times include both",
        answer.first.iterations()));
  }
  if (answer.less_accurate) {
    run.result.warnings.emplace_back(
        "the method stalled a little short of the tolerance, and this is its best point");
  }
  if (answer.status == Status::stalled) {
    throw RunError(fmt::format(
        "the method stalled after {} iterations, with neither an optimum nor a proof that there is "
        "none; {}",
        answer.iterations, advice_after_stall(program, settings.method, answer)));
  }
  if (run.settings.saves("solution")) save_optimization(run, program, answer);
}

}  // namespace

void add_interior_point_task(Registry<Task>& table) {
  table.add({.name = "interior-point",
             .summary = "Solve a linear or convex quadratic program",
             .keys = interior_point_keys(),
             .run = run_interior_point,
             .objection = objection_to_interior_point,
             .aligns_phases = false});
}

}  // namespace sparsecube
