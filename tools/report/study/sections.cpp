#include "tools/report/study/topics.hpp"

namespace sparsecube::report {
namespace {

void add_topic(Section& section, Topic topic) {
  std::erase_if(topic.views, [](const View& view) { return view.charts.empty(); });
  if (!topic.views.empty()) section.topics.push_back(std::move(topic));
}

Section scenario_section(const Group& scenario) {
  const Run& first = *scenario.runs.front();
  Section section{scenario.name, first.fields.text("scenario.title")};
  if (section.title.empty()) {
    section.title = scenario.name;
  } else if (scenario.name != first.fields.text("scenario.name")) {
    section.title += " (" + first.setting("task") + ")";
  }
  const Runs succeeded = those_of(scenario.runs, &Run::ok);
  add_topic(section, network_topic(succeeded));
  const Runs solved = those_of(succeeded, [](const Run& run) { return run.network.empty(); });
  if (solved.empty()) return section;
  for (const auto topic :
       {curve_topic, scaling_topic, scaled_problem_topic, published_topic, phase_topic,
        phase_scaling_topic, lower_bound_topic, convergence_topic}) {
    add_topic(section, topic(solved));
  }
  return section;
}

}  // namespace

std::vector<Section> sections_of(const Results& results) {
  std::vector<Section> sections;

  for (const Group& scenario : scenarios_of(results.runs)) {
    Section section = scenario_section(scenario);
    if (!section.topics.empty()) sections.push_back(std::move(section));
  }
  if (!results.leaderboard.empty()) sections.push_back(leaderboard_section(results));
  if (!results.agreement.empty()) {
    sections.push_back(
        {"agreement", "Agreement with published figures", {agreement_table(results)}});
  }
  return sections;
}

}  // namespace sparsecube::report
