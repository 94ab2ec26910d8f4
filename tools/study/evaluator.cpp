#include "tools/study/evaluator.hpp"

#include <fmt/format.h>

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

}  // namespace

Evaluator::Evaluator(const Plan& plan, SweepOptions options)
    : run_(only_run(plan)), options_(std::move(options)) {
  run_.problem = std::make_shared<Problem>(Problem{.matrix = cholesky_matrix(*run_.problem)});
  const MappingHook hook = [](const Layout& layout, const auto& /*map*/) -> Mapping {
    throw EarlyAnswer{packed(layout.ordering.order, layout.ordering.owner, layout.parent,
                             layout.pattern.pointers, layout.pattern.indices)};
  };
  unpack(in_workers(1, [&](int, auto& claim) { return attempt(run_, hook, claim); })[0],
         ordering_.order, ordering_.owner, parent_, pattern_.pointers, pattern_.indices);
  const Settings& settings = run_.settings;
  machine_ = sim::survey_machine(*run_.platform, settings.nodes(), settings.seed());
  problem_.emplace(parent_, pattern_, settings.nodes(), machine_, settings.seed(), ordering_.owner);
}

Mapping Evaluator::mapping_of(const Plan& plan) const {
  PlannedRun run = run_;
  run.settings.choices["mapping"] = only_run(plan).settings.choice("mapping");
  const MappingHook hook = [](const Layout& /*layout*/, const auto& map) -> Mapping {
    const Mapping mapping = map();
    throw EarlyAnswer{packed(mapping.owner, mapping.priority)};
  };
  Mapping mapping;
  unpack(in_workers(1, [&](int, auto& claim) { return attempt(run, hook, claim); })[0],
         mapping.owner, mapping.priority);
  return mapping;
}

std::vector<double> Evaluator::simulate(const std::vector<Mapping>& mappings) const {
  std::vector<double> times, time;
  const auto work = [&](int k, const ClaimMemory& claim) {
    return attempt(
        run_, [&](const Layout&, const auto&) { return mappings[k]; }, claim);
  };
  for (const std::string& bytes : in_workers(length(mappings), work)) {
    unpack(bytes, time);
    times.push_back(time.at(0));
  }
  return times;
}

double Evaluator::estimate(const Mapping& mapping) {
  if (!model_) model_ = model_of(run_.settings.choice("factor"), *problem_);
  if (!model_) {
    throw InputError(fmt::format(R"(there is no fast model of the factor "{}"; use simulate)",
                                 label_of(run_.written.get("factor").as_labelled().value)));
  }
  return model_(mapping.owner, mapping.priority);
}

std::string Evaluator::attempt(const PlannedRun& run, const MappingHook& hook,
                               const ClaimMemory& claim) const try {
  // Unless the phases are aligned, early nodes' solves bear on the time of the factorization.
  const Options& values = run.settings.values;
  RunSurroundings surroundings{
      .claim_memory = claim,
      .factor_only = values.flag("timing_only") && values.flag("align_phases")};
  surroundings.lend = [&](AnalysisHooks& hooks) {
    hooks.reuse_mapping = hook;
    // An ordering that places the columns is a part of the simulation, and is made each time.
    if (ordering_.order.empty() || !ordering_.owner.empty()) return;
    hooks.reuse_ordering = [this](const Graph&, const auto&) { return ordering_; };
  };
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
