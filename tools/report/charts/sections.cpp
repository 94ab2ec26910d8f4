#include <algorithm>

#include "tools/report/charts/topics.hpp"

namespace sparsecube::report {
namespace {

void add_topic(Section& section, Topic topic) {
  std::erase_if(topic.views, [](const View& view) { return view.charts.empty(); });
  if (!topic.views.empty()) section.topics.push_back(std::move(topic));
}

Section scenario_section(const Group& scenario) {
  const Run& first = *scenario.runs.front();
  Section section{scenario.name, first.scenario.title};
  if (section.title.empty()) {
    section.title = scenario.name;
  } else if (scenario.name != first.scenario.name) {
    section.title += " (" + first.name_of("task") + ")";
  }
  const Runs succeeded = those_of(scenario.runs, &Run::ok);
  section.findings = findings_of(succeeded);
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

std::vector<Section> sections_of(const StudyResult& study, const std::vector<Run>& runs) {
  std::vector<Section> sections;
  for (const Group& scenario : scenarios_of(runs)) {
    Section section = scenario_section(scenario);
    if (!section.topics.empty() || !section.findings.empty())
      sections.push_back(std::move(section));
  }
  const bool scales =
      std::ranges::any_of(runs, [](auto& run) { return run.speedup && run.nodes() > 1; });
  const bool is_contest = sections.size() == 1 && study.agreement.empty() && !scales;
  for (const Leaderboard& board : study.leaderboards()) {
    sections.insert(sections.end() - (is_contest ? 1 : 0), leaderboard_section(board));
  }
  Section agreement{"agreement",
                    "Agreement with published figures",
                    {agreement_table(study.agreement), comparison_table(runs)}};
  std::erase_if(agreement.tables, [](const Table& table) { return table.rows.empty(); });
  if (!agreement.tables.empty()) sections.push_back(std::move(agreement));
  // Thin lines need the clearest colours more than bars do.
  std::vector<Chart*> charts = charts_in(sections);
  std::stable_partition(charts.begin(), charts.end(),
                        [](Chart* chart) { return chart->series[0].mark != Mark::bars; });
  share_colours(charts);
  return sections;
}

std::vector<std::string> opening_findings(const std::vector<Run>& runs,
                                          const std::vector<Section>& sections) {
  const std::vector<Group> scenarios = scenarios_of(runs);
  Runs all;
  for (const Run& run : runs) all.push_back(&run);
  const std::string agreement = scenarios.size() > 1 ? agreement_finding(all) : "";
  if (!agreement.empty()) return {agreement};
  return sections.empty() ? std::vector<std::string>() : sections.front().findings;
}

std::vector<Chart*> charts_in(std::vector<Section>& sections) {
  std::vector<Chart*> charts;
  for (Section& section : sections) {
    for (Topic& topic : section.topics) {
      for (View& view : topic.views) {
        for (Chart& chart : view.charts) charts.push_back(&chart);
      }
    }
  }
  return charts;
}

}  // namespace sparsecube::report
