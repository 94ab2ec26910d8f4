#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/optimizer.hpp"
#include "algorithms/optimize/systems/system.hpp"
#include "tools/study/task.hpp"
#include "tools/study/tasks/optimization_output.hpp"

namespace sparsecube {
namespace {

std::vector<Alternative> interior_point_methods() {
  const std::vector<OptionSpec> options{
      {"as_published", OptionType::flag,
       "Only the work of the paper's own iteration, without our safeguards", false}};
  return {{"predictor-corrector", "Mehrotra's method: two solves with each factor", options},
          {"path-following", "The plain primal-dual method: one solve with each factor", options}};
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
  Method method{.predicts = choice.name == "predictor-corrector",
                .as_published = choice.options.flag("as_published"),
                .tolerance = settings.values.number("tolerance")};
  if (settings.values.has("max_iterations")) {
    method.max_iterations = settings.values.integer("max_iterations");
  }
  return {method, settings.choice("system"), settings.stages()};
}

std::string objection_to_interior_point(const Settings& settings, const Problem& problem) {
  if (!problem.program) {
    return problem.implicit ? ""
                            : R"(the problem is a matrix; give a program, such as an MPS file or )"
                              R"("random-lp", or choose the task "cholesky")";
  }
  const Choice& choice = settings.choice("system");
  const SystemAlgorithm& row = systems().at(choice.name);
  if (!row.objection) return "";
  const std::string reason =
      row.objection(*problem.program, choice.options.with_defaults(row.options), settings.stages(),
                    settings.nodes());
  return reason.empty() ? "" : fmt::format(R"(system "{}" cannot run: {})", choice.name, reason);
}

void report_system_figures(Json& result, const Attempt& pass) {
  for (auto [path, value] : pass.figures) {
    std::replace(path.begin(), path.end(), '.', '/');
    Json& entry = result[Json::json_pointer("/" + path)];
    const bool whole = value == std::floor(value) && std::abs(value) < 1e18;
    entry = whole ? Json(static_cast<Count>(value)) : Json(value);
  }
}

void report_solution(TaskRun& run, const Program& program, const Optimization& answer) {
  Json& solution = run.result["solution"];
  solution["status"] = name_of(answer.status);
  const bool has_objective =
      answer.status != Status::infeasible && answer.status != Status::unbounded;
  solution["objective"] = has_objective ? Json(objective_at(program, answer.x)) : Json();
  solution["iterations"] = answer.iterations;
  solution["time_per_iteration"] =
      answer.loop_time / static_cast<double>(std::max<Count>(answer.iterations, 1));
  for (const sim::PhaseAccount& phase : run.computer.record().phases) {
    if (phase.calls == 0 || phase.name == "vector") continue;
    solution["time_per_call"][phase.name] =
        phase.time(run.computer.nodes()) / static_cast<double>(phase.calls);
  }
}

Json convergence_of(const std::vector<Measures>& history) {
  Json entries = Json::array();
  for (Index k = 1; k < length(history); ++k) {
    Json& entry = entries.emplace_back();
    entry["iteration"] = k;
    entry["primal_objective"] = history[k].primal_objective;
    entry["dual_objective"] = history[k].dual_objective;
    entry["primal_residual"] = history[k].primal_residual;
    entry["dual_residual"] = history[k].dual_residual;
    entry["gap"] = history[k].gap;
  }
  return entries;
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
  run.result["convergence"] = convergence_of(answer.first.history);
  run.result["check"]["passed"] = answer.checked;
  for (const auto& [name, value] : answer.check) run.result["check"][name] = value;
  if (run.settings.values.flag("log")) run.print(iteration_log(answer));
  if (answer.less_accurate) {
    run.warn("the method stalled a little short of the tolerance, and this is its best point");
  }
  if (answer.status == Status::stalled) {
    throw RunError(fmt::format(
        "the method stalled after {} iterations, with neither an optimum nor a proof that there is "
        "none; {}",
        answer.iterations,
        settings.method.as_published ? R"(try it without "as_published")"
                                     : R"(try a larger "tolerance" or another "system")"));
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
