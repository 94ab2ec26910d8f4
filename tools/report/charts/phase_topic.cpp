#include <algorithm>
#include <cmath>

#include "tools/report/charts/topics.hpp"

namespace sparsecube::report {
namespace {

constexpr std::size_t most_bars = 20;

/// A bar stands for runs that differ only in their seed.
struct Bar {
  std::string name;
  std::vector<double> parts;
};

double mean_of(const Runs& runs, const std::string& phase, double PhaseResult::*part) {
  double sum = 0;
  for (const Run* run : runs) sum += std::fmax(0, run->phases.get(phase).*part);
  return sum / static_cast<double>(runs.size());
}

std::vector<std::string> timed_phases(const Runs& runs) {
  std::vector<std::string> phases;
  for (const Run* run : runs) {
    auto next = phases.begin();  // a new phase goes behind the one that it follows in its run
    for (const auto& [phase, figures] : run->phases) {
      const auto known = std::find(phases.begin(), phases.end(), phase);
      next = 1 + (known == phases.end() ? phases.insert(next, phase) : known);
    }
  }
  std::erase_if(phases, [&](auto& phase) { return mean_of(runs, phase, &PhaseResult::time) == 0; });
  return phases;
}

/// Groups the runs, and names each group by what is not the same for all.
std::vector<Group> bars_of(const Runs& runs, std::string& common) {
  const std::array<std::function<std::string(const Run&)>, 3> parts{
      &Run::problem, &Run::variant, [](const Run& run) { return nodes_text(run.nodes()); }};
  std::vector<std::function<std::string(const Run&)>> varying;
  for (const auto& part : parts) {
    if (grouped(runs, part).size() > 1) {
      varying.push_back(part);
    } else {
      common = listed({common, part(*runs.front())});
    }
  }
  Runs ordered;
  for (const Group& same : grouped(runs, [](auto& r) { return listed({r.problem, r.variant}); })) {
    ordered.insert(ordered.end(), same.runs.begin(), same.runs.end());
  }
  return grouped(ordered, [&](const Run& run) {
    std::string name;
    for (const auto& part : varying) name = listed({name, part(run)});
    return name;
  });
}

void stack(Chart& chart, const std::vector<Bar>& bars, bool as_shares) {
  chart.y.scale = Scale::categories;
  if (as_shares) chart.x.high = 100;
  for (const Bar& bar : bars) {
    double total = 0;
    for (const double part : bar.parts) total += part;
    if (!(total > 0)) continue;
    const double place = chart.y.category(bar.name);
    double start = 0;
    for (std::size_t k = 0; k < bar.parts.size(); ++k) {
      const double part = as_shares ? 100 * bar.parts[k] / total : bar.parts[k];
      if (part > 0) chart.series[k].points.push_back({part, place, start, start + part});
      start += part;
    }
  }
}

Chart by_phase(const std::vector<Group>& groups, const std::vector<std::string>& phases,
               bool as_shares) {
  Chart chart{.title = as_shares ? "Share of time by phase" : "Time by phase",
              .x = {as_shares ? "Share of the time (%)" : "Time (s)"}};
  for (const std::string& phase : phases) {
    chart.series.push_back(styled(phase, Mark::bars, chart.series.size()));
  }
  std::vector<Bar> bars;
  for (const Group& group : groups) {
    Bar& bar = bars.emplace_back(Bar{group.name});
    for (const std::string& phase : phases) {
      bar.parts.push_back(mean_of(group.runs, phase, &PhaseResult::time));
    }
  }
  stack(chart, bars, as_shares);
  return chart;
}

Bar states_of(std::string name, const Runs& runs, const std::vector<std::string>& phases) {
  constexpr std::array states{&PhaseResult::busy, &PhaseResult::overhead, &PhaseResult::idle};
  Bar bar{std::move(name), std::vector<double>(state_names.size())};
  for (const std::string& phase : phases) {
    for (std::size_t state = 0; state < state_names.size(); ++state) {
      bar.parts[state] += mean_of(runs, phase, states[state]);
    }
  }
  return bar;
}

/// By phase where the bars are few enough, and otherwise by run.
Chart by_state(const std::vector<Group>& groups, const std::vector<std::string>& phases) {
  Chart chart{.title = "Busy, overhead and idle", .x = {"Share of the nodes' time (%)"}};
  for (std::size_t state = 0; state < state_names.size(); ++state) {
    chart.series.push_back({state_names[state], Mark::bars, state_colours[state]});
  }
  int most_nodes = 0;
  for (const Group& group : groups) most_nodes = std::max(most_nodes, group.runs.front()->nodes());
  if (most_nodes == 1) return chart;  // A lone node is always busy.
  std::vector<Bar> bars;
  for (const std::string& phase : phases) {
    for (const Group& group : groups) {
      if (group.runs.front()->nodes() < most_nodes) continue;
      bars.push_back(states_of(listed({phase, group.name}), group.runs, {phase}));
    }
  }
  if (bars.size() > most_bars) {
    bars.clear();
    for (const Group& group : groups) bars.push_back(states_of(group.name, group.runs, phases));
  }
  stack(chart, bars, true);
  return chart;
}

View phase_view(const Runs& runs, const std::string& name, const std::vector<std::string>& phases) {
  std::string common;
  const std::vector<Group> groups = bars_of(runs, common);
  std::vector<Chart> charts{by_phase(groups, phases, false)};
  if (groups.size() > 1 && phases.size() > 1) charts.push_back(by_phase(groups, phases, true));
  charts.push_back(by_state(groups, phases));
  View view{name};
  for (Chart& chart : charts) {
    chart.name = listed({chart.title, name});
    chart.subtitle = listed({common, platform_of(runs)});
    add_chart(view, std::move(chart), runs);
  }
  return view;
}

bool fits_one_chart(const Runs& runs) {
  std::string common;
  return bars_of(runs, common).size() <= most_bars;
}

/// A bar for each problem, on one size of machine.
void add_overviews(Topic& topic, const Runs& runs, const std::vector<std::string>& phases) {
  const std::vector<Group> problems = grouped(runs, &Run::problem);
  const auto parts = in_parts(problems, most_bars);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    Runs some;
    for (const Group& one : parts[k]) some.insert(some.end(), one.runs.begin(), one.runs.end());
    const std::string name =
        listed({nodes_text(runs.front()->nodes()), part_text(k, parts.size())});
    topic.views.push_back(phase_view(some, name, phases));
  }
}

}  // namespace

Topic phase_topic(const Runs& runs) {
  Topic topic{"Where the time goes",
              "A node is busy while it computes. Overhead is its time spent on sending, receiving "
              "and forwarding messages, and it is idle while it waits."};
  const std::vector<std::string> phases = timed_phases(runs);
  if (phases.empty()) return topic;
  if (fits_one_chart(runs)) {
    topic.views.push_back(phase_view(runs, "", phases));
    return topic;
  }
  const std::vector<Group> problems = grouped(runs, &Run::problem);
  const int most_nodes = std::ranges::max(runs, {}, &Run::nodes)->nodes();
  const Runs largest = those_of(runs, [&](const Run& run) { return run.nodes() == most_nodes; });
  if (problems.size() > 1 && grouped(largest, &Run::variant).size() == 1) {
    add_overviews(topic, largest, phases);
    if (largest.size() == runs.size()) return topic;
  }
  for (const Group& problem : problems) {
    const bool whole = fits_one_chart(problem.runs);
    const auto size = [&](const Run& run) { return whole ? "" : nodes_text(run.nodes()); };
    std::vector<Group> parts = grouped(problem.runs, size);
    std::stable_sort(parts.begin(), parts.end(), [](auto& a, auto& b) {
      return a.runs.front()->nodes() > b.runs.front()->nodes();
    });
    for (const Group& part : parts) {
      topic.views.push_back(phase_view(part.runs, listed({problem.name, part.name}), phases));
    }
  }
  return topic;
}

}  // namespace sparsecube::report
