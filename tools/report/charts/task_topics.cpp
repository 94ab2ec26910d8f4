#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/report/charts/topics.hpp"

namespace sparsecube::report {
namespace {

void add_measurement(Chart& chart, const std::string& name, double x, const NetworkTime& entry) {
  auto series = std::find_if(chart.series.begin(), chart.series.end(),
                             [&](const Series& other) { return other.name == name; });
  if (series == chart.series.end()) {
    series = chart.series.insert(series, styled(name, Mark::line, chart.series.size()));
  }
  series->points.push_back({x, 1e3 * entry.time});
}

Chart network_chart(const std::string& title, const std::string& common, Axis x, Scale y) {
  return {title, title, common, "", std::move(x), {"Time (ms)", y}};
}

/// With several variants in a chart, only the nearest and the farthest node are drawn.
void add_ping_pong(View& view, const Runs& runs, const std::string& common) {
  const bool several = grouped(runs, &Run::variant).size() > 1;
  Chart size =
      network_chart("One message, by size", common, {"Size (bytes)", Scale::log}, Scale::log);
  Chart distance = network_chart("The smallest message, by distance", common,
                                 {"Hops", Scale::linear, true}, Scale::linear);
  for (const Run* run : runs) {
    double farthest = 0;
    double smallest = missing;
    for (const NetworkTime& entry : run->network) {
      farthest = std::fmax(farthest, entry.hops);
      smallest = std::fmin(smallest, entry.bytes);
    }
    for (const NetworkTime& entry : run->network) {
      const double hops = entry.hops;
      if (entry.operation != "ping_pong") continue;
      if (entry.bytes == smallest) add_measurement(distance, run->variant, hops, entry);
      if (several && hops > 1 && hops < farthest) continue;
      const std::string name = fmt::format("{} hop{}", hops, hops == 1 ? "" : "s");
      add_measurement(size, listed({run->variant, name}), entry.bytes, entry);
    }
  }
  add_chart(view, std::move(size), runs);
  add_chart(view, std::move(distance), runs);
}

void add_collectives(View& view, const Runs& runs, const std::string& common) {
  Chart chart =
      network_chart("Collectives", common, {"Size from each node (bytes)", Scale::log}, Scale::log);
  for (const Run* run : runs) {
    for (const NetworkTime& entry : run->network) {
      const std::string operation = entry.operation;
      if (operation == "ping_pong") continue;
      add_measurement(chart, listed({run->variant, operation}), entry.bytes, entry);
    }
  }
  add_chart(view, std::move(chart), runs);
}

Chart convergence_chart(const Run& run) {
  Chart chart{.name = listed({"convergence", run.problem, run.variant}),
              .title = "Convergence",
              .subtitle = listed({describe(run), run.solution ? run.solution->status : ""}),
              .x = {"Iteration", Scale::linear, true},
              .y = {"Relative residual or gap", Scale::log}};
  for (const auto& [measure, name] :
       {std::pair{&ConvergenceStep::primal_residual, "primal residual"},
        {&ConvergenceStep::dual_residual, "dual residual"},
        {&ConvergenceStep::gap, "gap"}}) {
    Series series = styled(name, Mark::line, chart.series.size());
    for (const ConvergenceStep& step : *run.convergence) {
      series.points.push_back({1.0 * step.iteration, step.*measure});
    }
    chart.series.push_back(std::move(series));
  }
  return chart;
}

}  // namespace

Topic network_topic(const Runs& runs) {
  Topic topic{"The cost of communication",
              "A message's time is half of a round trip. A collective lasts until its last node "
              "has finished."};
  const Runs measured = those_of(runs, [](const Run& run) { return !run.network.empty(); });
  std::vector<Group> sizes =
      grouped(measured, [](const Run& run) { return nodes_text(run.nodes()); });
  std::stable_sort(sizes.begin(), sizes.end(), [](auto& a, auto& b) {
    return a.runs.front()->nodes() > b.runs.front()->nodes();
  });
  for (const Group& size : sizes) {
    const bool together = grouped(size.runs, &Run::variant).size() <= 3;
    const auto apart = [&](const Run& run) { return together ? "" : run.variant; };
    for (const Group& part : grouped(size.runs, apart)) {
      View& view = topic.views.emplace_back(View{listed({part.name, size.name})});
      const std::string common = listed({size.name, platform_of(part.runs)});
      add_ping_pong(view, part.runs, common);
      add_collectives(view, part.runs, common);
    }
  }
  return topic;
}

Topic convergence_topic(const Runs& runs) {
  Topic topic{"Convergence", "Of the last run of each problem. A residual of zero is not drawn."};
  const Runs iterated =
      those_of(runs, [](const Run& run) { return run.convergence && run.convergence->size() > 1; });
  for (const Group& same : grouped(iterated, [](auto& r) {
         return listed({r.problem, r.variant});
       })) {
    topic.views.push_back({same.name});
    add_chart(topic.views.back(), convergence_chart(*same.runs.back()), {same.runs.back()});
  }
  return topic;
}

}  // namespace sparsecube::report
