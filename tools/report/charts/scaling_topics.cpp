#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "tools/records/ranges.hpp"
#include "tools/report/charts/topics.hpp"

namespace sparsecube::report {
namespace {

constexpr int most_nodes_on_linear_axes = 32;

double node_count(const Run& run) { return run.nodes(); }
std::string problem_and_variant(const Run& run) { return listed({run.problem, run.variant}); }

Axis nodes_axis(Scale scale) { return {"Nodes", scale, true}; }

/// The runs whose problem and variant also ran on another number of nodes.
Runs swept_over_nodes(const Runs& runs) {
  Runs swept;
  for (const Group& curve : grouped(runs, problem_and_variant)) {
    const int first = curve.runs.front()->nodes();
    if (those_of(curve.runs, [&](const Run& run) { return run.nodes() != first; }).empty())
      continue;
    swept.insert(swept.end(), curve.runs.begin(), curve.runs.end());
  }
  return swept;
}

std::vector<Bundle> by_problem_and_algorithm(const Runs& runs) {
  return bundled(runs, &Run::problem, &Run::variant);
}

/// Our time on `base` nodes over that of the run, or no figure without such a run.
Point own_speedup(const Run& run, const Runs& curve, const Quantity& quantity, int base) {
  Point point = own_point(run, quantity, run.nodes());
  const Runs bases = those_of(curve, [&](const Run& other) {
    return other.nodes() == base && other.setting("seed") == run.setting("seed");
  });
  const bool known = !bases.empty() && run.nodes() >= base;
  point.y = known ? own_point(*bases.front(), quantity, 0).y / point.y : missing;
  point.set_band(speedup_range_of(run, known ? bases.front() : nullptr, quantity.key));
  return point;
}

/// Only one that is of this quantity and over `base` nodes, as `ours` is.
Point published_speedup(const Run& run, const Quantity& quantity, int base, double ours) {
  const PublishedFigure* entry = published_entry(run, quantity);
  if (entry == nullptr || entry->speedup_base() != base) return {0, missing};
  if (entry->whole_run && quantity.key.starts_with("phases.")) return {0, missing};
  const double error = ours / entry->speedup.value_or(missing) - 1;
  return {.x = node_count(run),
          .y = entry->speedup.value_or(missing),
          .remark =
              listed({std::isnan(error) ? "" : fmt::format("ours is off by {:+.1f}%", 100 * error),
                      entry->note})};
}

Chart against_nodes(const std::string& what, const Bundle& bundle, const Quantity& quantity) {
  return {.name = listed({what, quantity.key == "time" ? "" : quantity.name, bundle.name}),
          .title = what + ": " + quantity.name,
          .subtitle = listed({bundle.common, platform_of(runs_of(bundle))}),
          .x = nodes_axis(Scale::log),
          .y = {what}};
}

/// Over more than one node, it has only the curves that were published so.
Chart speedups(const std::string& what, const Bundle& bundle, const Quantity& quantity,
               int base = 1) {
  Chart chart = against_nodes(what, bundle, quantity);
  const auto has_figures = [](const Series& series) {
    return std::ranges::any_of(series.points, [](const Point& p) { return !std::isnan(p.y); });
  };
  for (const Curve& curve : bundle.curves) {
    Series own = curve.series(Mark::line);
    Series published = curve.series(Mark::published);
    for (const Run* run : curve.runs) {
      own.points.push_back(own_speedup(*run, curve.runs, quantity, base));
      published.points.push_back(published_speedup(*run, quantity, base, own.points.back().y));
    }
    if (base == 1 && !has_figures(own)) chart.note = "left out: curves with no run on one node";
    if (!has_figures(own) || (base > 1 && !has_figures(published))) continue;
    chart.series.insert(chart.series.end(), {own, published});
  }
  return chart;
}

void add_with_ideal(View& view, Chart chart, const Runs& runs, int base = 1) {
  const bool wide =
      !those_of(runs, [](auto& r) { return r.nodes() > most_nodes_on_linear_axes; }).empty();
  chart.x.scale = chart.y.scale = wide ? Scale::log : Scale::linear;
  if (Chart* added = add_chart(view, std::move(chart), runs))
    add_diagonal(*added, "ideal", 1.0 / base);
}

/// A chart for each number of nodes above one at which a published series starts.
void add_relative_speedups(View& view, const Bundle& bundle, const Quantity& quantity) {
  const Runs runs = runs_of(bundle);
  std::set<int> bases;
  for (const Run* run : runs) {
    const PublishedFigure* entry = published_entry(*run, quantity);
    if (entry != nullptr && entry->speedup_base() > 1) bases.insert(entry->speedup_base());
  }
  for (const int base : bases) {
    const std::string what = "Speed-up over " + nodes_text(base);
    add_with_ideal(view, speedups(what, bundle, quantity, base), runs, base);
  }
}

Chart efficiencies(const Bundle& bundle, const Quantity& quantity) {
  Chart chart = speedups("Efficiency", bundle, quantity);
  chart.y.label = "Efficiency (%)";
  for (Series& series : chart.series) {
    for (Point& point : series.points) point.scale_by(100 / point.x);
  }
  return chart;
}

Chart values(const Bundle& bundle, const Quantity& quantity, Scale scale) {
  Chart chart = against_nodes(quantity.is_time ? "Time" : "Value", bundle, quantity);
  chart.y = {.label = quantity.label, .scale = scale, .per_panel = true};
  add_curves(chart, bundle, quantity, node_count);
  return chart;
}

bool has_scaled_speedup(const Run& run) { return run.scaled_speedup > 0; }

/// Whether each size of machine has a problem of its own.
bool problem_grows(const Runs& runs) {
  const auto size = [](const Run& run) { return nodes_text(run.nodes()); };
  const auto sized_problem = [&](const Run& run) { return listed({run.problem, size(run)}); };
  return !those_of(runs, has_scaled_speedup).empty() && grouped(runs, &Run::problem).size() > 1 &&
         grouped(runs, sized_problem).size() == grouped(runs, size).size();
}

}  // namespace

Topic scaling_topic(const Runs& runs) {
  Topic topic{"Speed-up, efficiency and time",
              "Speed-up is the time on one node over the time on p nodes. Efficiency is speed-up "
              "over p. Both need a run on one node."};
  if (problem_grows(runs)) return topic;
  const std::vector<Quantity> quantities = quantities_of(runs);
  for (const Quantity& quantity : quantities) {
    const Runs swept = swept_over_nodes(runs_showing(runs, quantity));
    for (const Bundle& bundle : by_problem_and_algorithm(swept)) {
      View view{listed({quantities.size() > 1 ? quantity.name : "", bundle.name})};
      const Runs shown = runs_of(bundle);
      if (quantity.is_time) {
        add_with_ideal(view, speedups("Speed-up", bundle, quantity), shown);
        add_chart(view, efficiencies(bundle, quantity), shown);
        add_relative_speedups(view, bundle, quantity);
      }
      add_chart(view, values(bundle, quantity, Scale::log), shown);
      topic.views.push_back(std::move(view));
    }
  }
  return topic;
}

Topic phase_scaling_topic(const Runs& runs) {
  Topic topic{"Speed-up of each phase",
              "The phase that scales worst sets the limit for the whole."};
  const auto is_special = [](const Run& r) { return !r.published.empty() || r.solution; };
  if (!those_of(runs, is_special).empty()) return topic;
  for (const Bundle& bundle : by_problem_and_algorithm(swept_over_nodes(runs))) {
    View view{bundle.name};
    const Runs shown = runs_of(bundle);
    for (const auto& [name, phase] : shown.front()->phases) {
      if (!(phase.time > 0)) continue;
      const std::string key = "phases." + name + ".time";
      add_with_ideal(view, speedups("Speed-up", bundle, quantity_at(key)), shown);
    }
    if (view.charts.size() > 1) topic.views.push_back(std::move(view));
  }
  return topic;
}

Topic scaled_problem_topic(const Runs& runs) {
  Topic topic{"Scaled speed-up",
              "The problem grows with the machine, so a curve joins runs of different problems."};
  if (!problem_grows(runs)) return topic;
  const auto family = [](const Run& run) { return run.name_of("problem"); };
  for (const Bundle& bundle : bundled(those_of(runs, has_scaled_speedup), family, &Run::variant)) {
    View view{bundle.name};
    const Runs shown = runs_of(bundle);
    Chart chart = values(bundle, quantity_at("scaled_speedup"), Scale::log);
    chart.title = chart.y.label = "Scaled speed-up";
    chart.name = listed({chart.title, bundle.name});
    add_with_ideal(view, std::move(chart), shown);
    add_chart(view, values(bundle, quantity_at("solution.time_per_iteration"), Scale::linear),
              shown);
    topic.views.push_back(std::move(view));
  }
  return topic;
}

Topic lower_bound_topic(const Runs& runs) {
  Topic topic{"Distance from the lower bound",
              "The factorization's time over a time that no mapping or schedule can beat."};
  const Runs bounded = those_of(runs, [](auto& run) { return run.lower_bound > 0; });
  const auto heuristic = [](auto& r) {
    return listed({r.name_of("mapping"), r.name_of("scheduler")});
  };
  if (grouped(bounded, heuristic).size() < 2) return topic;
  const Quantity factor = quantity_at("phases.factor.time");
  for (const Bundle& bundle : by_problem_and_algorithm(swept_over_nodes(bounded))) {
    Chart chart = against_nodes("Time over lower bound", bundle, factor);
    chart.y.per_panel = true;
    for (const Curve& curve : bundle.curves) {
      Series series = curve.series(Mark::line);
      for (const Run* run : curve.runs) {
        series.points.push_back(own_point(*run, factor, run->nodes()));
        series.points.back().y /= run->lower_bound.value_or(missing);
        series.points.back().set_band({});  // Each machine has another bound.
      }
      chart.series.push_back(std::move(series));
    }
    topic.views.push_back({bundle.name});
    add_chart(topic.views.back(), std::move(chart), runs_of(bundle));
  }
  return topic;
}

}  // namespace sparsecube::report
