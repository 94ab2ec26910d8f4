#include "tools/reproduce/paper_plan.hpp"

#include <fmt/format.h>

#include <set>

#include "tools/problems/files.hpp"

namespace sparsecube::reproduce {
namespace {

/// A run's time on the host goes with its messages, and so roughly with its nodes.
double weight_of(const RunResult& run) { return 8 + run.nodes(); }

void guess_seconds(const Paper& paper, PaperPlan& planned) {
  for (const PaperScenario& scenario : paper.scenarios) {
    double total = 0;
    for (const RunResult& run : planned.runs) {
      if (run.scenario.name == scenario.name) total += weight_of(run);
    }
    for (const RunResult& run : planned.runs) {
      if (run.scenario.name != scenario.name) continue;
      if (!std::ranges::binary_search(planned.plan.runs, run.number, {}, &PlannedRun::number))
        continue;
      planned.seconds[run.number] = scenario.seconds * weight_of(run) / total;
    }
  }
}

}  // namespace

PaperPlan plan_paper(const Paper& paper, const Request& request, Downloads& downloads) {
  PaperPlan planned;
  std::vector<Scenario> scenarios;
  std::set<std::string> only_published;
  std::vector<std::size_t> places;  // in `planned.runs`, of the runs whose problems are there
  for (const PaperScenario& listed : paper.scenarios) {
    const std::filesystem::path file = paper.folder / (listed.name + ".json");
    Scenario& scenario = scenarios.emplace_back(parse_scenario(read_text(file), file, listed.set));
    if (listed.only_published) only_published.insert(scenario.name);
    for (WrittenSettings& settings : std::exchange(scenario.runs, {})) {
      RunResult& run = planned.runs.emplace_back(
          RunResult{length(planned.runs) + 1, {scenario.name, scenario.title}, settings});
      run.error = downloads.obstacle(run.setting("problem"), paper.folder);
      if (!run.error->empty()) continue;
      places.push_back(planned.runs.size() - 1);
      scenario.runs.push_back(std::move(settings));
    }
  }

  Plan& plan = planned.plan = plan_scenarios(scenarios, {.data = request.data});
  plan.title = paper.cited_as;
  std::set<int> needless;
  for (PlannedRun& wanted : std::exchange(plan.runs, {})) {
    RunResult& run = planned.runs[places[wanted.number - 1]];
    wanted.number = run.number;
    run.settings = wanted.written;
    run.published = wanted.published;
    if (run.published.empty() && only_published.contains(run.scenario.name)) {
      needless.insert(run.number);
    } else if (request.most_nodes > 0 && run.nodes() > request.most_nodes) {
      run.error = left_out_reason(request.most_nodes);
    } else {
      run.error = "the command was stopped";
      plan.runs.push_back(std::move(wanted));
    }
  }
  std::erase_if(planned.runs, [&](const RunResult& run) { return needless.contains(run.number); });
  plan.runs_in_all = length(planned.runs);
  guess_seconds(paper, planned);
  return planned;
}

}  // namespace sparsecube::reproduce
