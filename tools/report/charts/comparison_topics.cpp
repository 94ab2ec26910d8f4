#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/report/charts/axes.hpp"
#include "tools/report/charts/topics.hpp"

namespace sparsecube::report {
namespace {

constexpr std::size_t most_categories = 16;

std::string nodes_of(const Run& run) { return nodes_text(run.nodes()); }

Chart ours_against_published(const Runs& runs, const Quantity& quantity) {
  Chart chart{.name = listed({"against published", quantity.name}),
              .title = "Ours against published: " + quantity.name,
              .subtitle = platform_of(runs),
              .x = {"Published: " + quantity.label, Scale::log},
              .y = {"Ours: " + quantity.label, Scale::log}};
  const Runs compared = those_of(runs, [&](auto& run) { return published_entry(run, quantity); });
  const auto kind = [&](const Run& run) -> std::string {
    const PublishedFigure& entry = *published_entry(run, quantity);
    if (!entry.note.empty()) return "doubtful row";
    return entry.fitted ? "fitted" : "predicted";
  };
  for (const Group& group : grouped(compared, kind)) {
    const int place = group.name == "predicted" ? 0 : group.name == "fitted" ? 1 : 11;
    Series series = styled(group.name, Mark::dots, place);
    for (const Run* run : group.runs) {
      const Point published = published_point(*run, quantity, 0);
      series.points.push_back(own_point(*run, quantity, published.y));
      series.points.back().remark = listed({describe(*run), published.remark});
    }
    chart.series.push_back(std::move(series));
  }
  return chart;
}

/// A table of one machine size, with a column of symbols for each problem.
void add_by_problem(View& view, const Runs& runs, const Quantity& quantity) {
  const std::vector<Group> variants = grouped(runs, &Run::variant);
  if (grouped(runs, nodes_of).size() != 1 || variants.size() > most_series ||
      grouped(runs, &Run::problem).size() > most_categories) {
    return;
  }
  Chart chart{.name = listed({"by problem", quantity.name}),
              .title = "By problem: " + quantity.name,
              .subtitle = listed({nodes_of(*runs.front()), platform_of(runs)}),
              .x = {"Problem", Scale::categories},
              .y = {quantity.label}};
  const auto count = static_cast<double>(variants.size());
  const auto beside_its_peers = [&](const Run& run) {
    const auto own = std::find_if(variants.begin(), variants.end(),
                                  [&](const Group& group) { return group.name == run.variant; });
    const auto place = static_cast<double>(own - variants.begin());
    return chart.x.category(run.problem) + 0.6 * ((place + 0.5) / count - 0.5);
  };
  add_curves(chart, {"", variants}, quantity, beside_its_peers, Mark::dots);
  add_chart(view, std::move(chart), runs);
}

Axis option_axis(const Runs& runs) {
  Axis axis{runs.front()->x_axis(), Scale::linear, true};
  std::vector<double> values;
  for (const Run* run : runs) values.push_back(run->figure("curve.value"));
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (*least > 0 && *most >= 16 * *least) axis.scale = Scale::log;
  if (axis.scale == Scale::linear && *most > *least && can_show(axis, *least) &&
      can_show(axis, *most)) {
    axis.low = *least - 0.05 * (*most - *least);
  }
  return axis;
}

Chart against_option(const Bundle& bundle, const Quantity& quantity) {
  const Runs runs = runs_of(bundle);
  Chart chart{.x = option_axis(runs), .y = {quantity.label}};
  chart.title = fmt::format("Against {}: {}", chart.x.label, quantity.name);
  chart.name = listed({chart.title, bundle.name});
  const bool one_problem = grouped(runs, &Run::problem).size() == 1;
  chart.subtitle =
      listed({one_problem ? runs.front()->problem : "", bundle.name, platform_of(runs)});
  add_curves(chart, bundle, quantity, [](const Run& run) { return run.figure("curve.value"); });
  return chart;
}

}  // namespace

Topic published_topic(const Runs& runs) {
  Topic topic{"Against the published figures",
              "The machine's constants may be fitted to the rows marked so. The other rows are "
              "predictions."};
  for (const Quantity& quantity : quantities_of(runs)) {
    View view{quantity.name};
    Chart chart = ours_against_published(runs, quantity);
    if (!finish(chart, runs)) continue;
    add_diagonal(chart, "equal");
    add_by_problem(view, runs_showing(runs, quantity), quantity);
    view.charts.push_back(std::move(chart));
    topic.views.push_back(std::move(view));
  }
  return topic;
}

Topic curve_topic(const Runs& runs) {
  Topic topic{"Against an option", "All other settings stay the same along a curve."};
  for (const Group& axis : grouped(runs, &Run::x_axis)) {
    if (axis.name.empty()) continue;
    const bool one_size = grouped(axis.runs, nodes_of).size() == 1;
    const auto curves = grouped(axis.runs, [&](const Run& run) {
      return listed({run.curve, one_size ? "" : nodes_of(run)});
    });
    std::vector<Quantity> quantities = quantities_of(axis.runs);
    if (quantities.front().key == "time") {
      for (const auto& [name, phase] : axis.runs.front()->phases) {
        if (phase.time > 0) quantities.push_back(quantity_at("phases." + name + ".time"));
      }
    }
    for (const Bundle& bundle : bundled(one_size ? nodes_of(*axis.runs.front()) : "", curves)) {
      topic.views.push_back({listed({axis.name, bundle.name})});
      for (const Quantity& quantity : quantities) {
        add_chart(topic.views.back(), against_option(bundle, quantity), runs_of(bundle));
      }
    }
  }
  return topic;
}

}  // namespace sparsecube::report
