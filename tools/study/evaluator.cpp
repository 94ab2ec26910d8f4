#include "tools/study/evaluator.hpp"

#include <fmt/format.h>

#include "algorithms/factor/tasks/tasks.hpp"
#include "sim/simgrid/survey.hpp"
#include "tools/sweep/packed.hpp"

namespace sparsecube {
namespace {

/// A worker's output starts with one of these.
constexpr char answer_follows = '=';
constexpr char error_follows = '!';

/// Thrown by a hook that has what was wanted, to spare the rest of the run.
struct EarlyAnswer {
  std::string bytes;
};

const PlannedRun& only_run(const Plan& plan) {
  if (plan.runs.size() != 1) {
    throw InputError(
        fmt::format("an Evaluator is for one run, but the keys give {}; choose one "
                    "value for each",
                    plan.runs.size()));
  }
  if (plan.runs[0].settings.choice("task").name != "cholesky") {
    throw InputError(R"(an Evaluator times a factorization; set "task" to "cholesky")");
  }
  return plan.runs[0];
}

Mapping as_mapping(Schedule schedule) {
  Mapping placed;
  placed.owner = std::move(schedule.owner);
  placed.priority = std::move(schedule.priority);
  return placed;
}

}  // namespace

Evaluator::Evaluator(const Plan& plan, SweepOptions options)
    : run_(only_run(plan)), options_(std::move(options)) {
  run_.problem = std::make_shared<Problem>(Problem{.matrix = cholesky_matrix(*run_.problem)});
  analyse_once();
  const Settings& settings = run_.settings;
  const int nodes = layout_.nodes = settings.nodes();
  machine_ = sim::survey_machine(*run_.platform, nodes, settings.seed());
  columns_.emplace(layout_.parent, layout_.pattern, nodes, machine_, settings.seed(),
                   layout_.ordering.owner);
  if (!runs_tasks(settings.stages())) return;
  const auto any_schedule = [](const SchedulingProblem& problem, const auto& /*scheduler*/) {
    return Schedule{std::vector<Index>(problem.tasks())};
  };
  layout_.distribute();
  layout_.tasks = schedule_tasks(layout_, settings.stages(), machine_, any_schedule);
  tasks_.emplace(SchedulingProblem{layout_.tasks->graph, nodes, machine_, settings.seed()});
}

void Evaluator::analyse_once() {
  const auto stop_at_mapping = [this](AnalysisHooks& hooks) {
    hooks.reuse_mapping = [this](const Layout& layout, const auto& map) -> Mapping {
      const Mapping mapping = runs_tasks(run_.settings.stages()) ? map() : Mapping();
      throw EarlyAnswer{packed(layout.ordering.order, layout.ordering.owner, layout.parent,
                               layout.pattern.pointers, layout.pattern.indices,
                               layout.graph.pointers, layout.graph.indices, mapping.owner,
                               mapping.priority)};
    };
  };
  Layout& to = layout_;
  unpack(in_workers(1, [&](int, auto& claim) { return attempt(run_, stop_at_mapping, claim); })[0],
         to.ordering.order, to.ordering.owner, to.parent, to.pattern.pointers, to.pattern.indices,
         to.graph.pointers, to.graph.indices, to.mapping.owner, to.mapping.priority);
}

Question Evaluator::question() const {
  return tasks_ ? question_for(*tasks_) : question_for(*columns_);
}

ToPlace Evaluator::to_place() const { return tasks_ ? ToPlace(*tasks_) : ToPlace(*columns_); }

Mapping Evaluator::mapping_of(const Plan& plan) const {
  const char* key = tasks_ ? "scheduler" : "mapping";
  PlannedRun run = run_;
  const Choice& choice = run.settings.choices[key] = only_run(plan).settings.choice(key);
  if (tasks_ && schedulers().at(choice.name).policy) {
    throw InputError(fmt::format(
        R"(the scheduler "{}" decides during the run, and so has no schedule; time it with run)",
        label_of(only_run(plan).written.get(key).as_labelled().value)));
  }
  const Placer placer = [](const auto& heuristic) -> Mapping {
    const Mapping mapping = heuristic();
    throw EarlyAnswer{packed(mapping.owner, mapping.priority)};
  };
  const auto work = [&](int, const ClaimMemory& claim) {
    return attempt(
        run, [&](AnalysisHooks& hooks) { lend(hooks, placer); }, claim);
  };
  Mapping mapping;
  unpack(in_workers(1, work)[0], mapping.owner, mapping.priority);
  return mapping;
}

std::vector<double> Evaluator::simulate(const std::vector<Mapping>& mappings) const {
  std::vector<double> times, time;
  const auto work = [&](int k, const ClaimMemory& claim) {
    const Placer placer = [&](const auto& /*heuristic*/) { return mappings[k]; };
    return attempt(
        run_, [&](AnalysisHooks& hooks) { lend(hooks, placer); }, claim);
  };
  for (const std::string& bytes : in_workers(length(mappings), work)) {
    unpack(bytes, time);
    times.push_back(time.at(0));
  }
  return times;
}

double Evaluator::estimate(const Mapping& mapping) {
  if (tasks_) return estimate_schedule(*tasks_, as_schedule(mapping));
  if (!model_) model_ = model_of(run_.settings.choice("factor"), *columns_);
  if (!model_) {
    throw InputError(fmt::format(R"(there is no fast model of the factor "{}"; use simulate)",
                                 label_of(run_.written.get("factor").as_labelled().value)));
  }
  return model_(mapping.owner, mapping.priority);
}

void Evaluator::lend(AnalysisHooks& hooks, const Placer& placer) const {
  // An ordering that places the columns is a part of the simulation, and is made each time.
  if (layout_.ordering.owner.empty()) {
    hooks.reuse_ordering = [this](const Graph&, const auto&) { return layout_.ordering; };
  }
  hooks.reuse_mapping = [this, &placer](const Layout&, const auto& map) {
    return tasks_ ? layout_.mapping : placer(map);
  };
  hooks.reuse_schedule = [&placer](const SchedulingProblem&, const auto& schedule) {
    return as_schedule(placer([&] { return as_mapping(schedule()); }));
  };
}

std::string Evaluator::attempt(const PlannedRun& run,
                               const std::function<void(AnalysisHooks&)>& lender,
                               const ClaimMemory& claim) const try {
  // Unless the phases are aligned, early nodes' solves bear on the time of the factorization.
  const Options& values = run.settings.values;
  RunSurroundings surroundings{
      .claim_memory = claim,
      .factor_only = values.flag("timing_only") && values.flag("align_phases")};
  surroundings.lend = lender;
  const RunResult result = execute_run(run, surroundings).result;
  return result.ok() ? answer_follows + packed(std::vector{result.phases.get("factor").time})
                     : error_follows + *result.error;
} catch (const EarlyAnswer& answer) {
  return answer_follows + answer.bytes;
}

std::vector<std::string> Evaluator::in_workers(int count,
                                               const decltype(WorkerPool::work)& work) const {
  std::vector<std::string> answers(count);
  const auto keep = [&](int job, const WorkerEnd& end) {
    if (end.output.empty()) throw RunError(end.failure);
    if (end.output[0] == error_follows) throw RunError(end.output.substr(1));
    answers[job] = end.output.substr(1);
  };
  const WorkerPool pool{options_.jobs, options_.timeout,     work,
                        keep,          options_.should_stop, options_.fork};
  if (!pool.run(count)) throw Stopped();
  return answers;
}

}  // namespace sparsecube
