#include "python/binding/rows.hpp"

#include <fmt/format.h>

#include "algorithms/factor/factorization.hpp"
#include "python/binding/coroutine_node.hpp"
#include "python/binding/policy.hpp"
#include "sim/simgrid/engine.hpp"
#include "tools/heuristics/answers.hpp"
#include "tools/tasks/task.hpp"

namespace sparsecube::python {
namespace {

/// Calls a heuristic, and has `read` take its answer.
void ask(const char* key, const Options& options, const Question& question,
         const std::function<void(const py::object&)>& read) {
  const std::string who = fmt::format("the {} {}: ", key, options.text("label"));
  const py::object function = function_named(key, options.text("label"));
  as_user_code(who, [&] {
    try {
      read(function(to_python(question)));
    } catch (const RunError& error) {
      throw RunError(who + error.what());
    }
  });
}

Mapping placed_by(const py::tuple& answer, const ToPlace& wanted) {
  std::optional<std::vector<double>> priority;
  if (!answer[1].is_none()) priority = entries_of<double>(answer[1]);
  return checked_mapping(wanted, entries_of<double>(answer[0]), priority);
}

Mapping map(const MappingProblem& problem, const Options& options) {
  Mapping mapping;
  ask("mapping", options, question_for(problem),
      [&](const py::tuple& answer) { mapping = placed_by(answer, problem); });
  return mapping;
}

/// Only a policy may leave the first owners to us.
Schedule schedule(const SchedulingProblem& problem, const Options& options) {
  std::optional<Schedule> given;
  ask("scheduler", options, question_for(problem), [&](const py::object& answer) {
    if (!answer.is_none()) given = as_schedule(placed_by(answer, problem));
  });
  return given ? *given : schedule_with({"cyclic"}, problem);
}

Ordering order(const OrderingProblem& problem, const Options& options) {
  Ordering ordering;
  ask("ordering", options, question_for(problem), [&](const py::buffer& answer) {
    ordering.order =
        checked_order(answered("order", entries_of<double>(answer)), problem.graph.count(), 0);
  });
  return ordering;
}

template <class... More>
void run_coroutine(const py::object& start, CoroutineNode& node, More*... more) {
  as_user_code(fmt::format("node {}: ", node.id()), [&] { node.run(start(&node, more...)); });
}

FactorPrograms prepare(const Layout& /*layout*/, const sim::Machine& /*machine*/,
                       const Options& options) {
  sim::Engine::set_stack_kilobytes(stack_kilobytes);
  return {[start = function_named("factor", options.text("label"))](sim::Node& real,
                                                                    LocalFactor& factor) {
    CoroutineNode node(real);
    CheckedFactor columns(node, factor);
    run_coroutine(start, node, &columns);
  }};
}

void run_program(TaskRun& run) {
  const py::object start = function_named("task", "start");
  sim::Engine::set_stack_kilobytes(stack_kilobytes);
  run.computer.run([&](sim::Node& real) {
    real.enter_phase("program");
    CoroutineNode node(real);
    run_coroutine(start, node);
    return sim::Payload();
  });
  as_user_code("", [] { function_named("task", "finish")(); });
  run.result.check = CheckResult{.checked = false};
}

}  // namespace

void add_rows() {
  if (tasks().find("python") != nullptr) return;
  const std::string summary = "A Python function";
  const std::vector<OptionSpec> label{
      {.name = "label", .type = OptionType::text, .summary = "Its name", .required = true}};
  mappings().add({.name = "python", .summary = summary, .options = label, .map = map});
  orderings().add({.name = "python", .summary = summary, .options = label, .order = order});
  schedulers().add({.name = "python", .summary = summary, .options = label, .schedule = schedule});
  schedulers().add({.name = "python-policy",
                    .summary = "A Python class",
                    .options = label,
                    .schedule = schedule,
                    .policy = make_python_policy});
  factorizations().add(
      {.name = "python", .summary = summary, .options = label, .prepare = prepare});
  tasks().add({.name = "python", .summary = summary, .run = run_program, .needs_problem = false});
}

py::tuple to_python(const Question& question) {
  py::dict arrays;
  for (const auto& [name, values] : question.arrays) arrays[name.c_str()] = to_bytes(values);
  return py::make_tuple(question.heading, arrays);
}

}  // namespace sparsecube::python
