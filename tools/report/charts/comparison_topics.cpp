#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/common/text.hpp"
#include "tools/report/charts/axes.hpp"
#include "tools/report/charts/topics.hpp"

namespace sparsecube::report {
namespace {

constexpr std::size_t most_categories = 30;
constexpr std::size_t most_outliers = 4;
constexpr std::size_t longest_outlier_name = 20;

std::string nodes_of(const Run& run) { return nodes_text(run.nodes()); }

/// The runs with the largest errors. A problem has at most two, and its second waits for the
/// others' first.
Runs outliers_of(Runs runs, const Quantity& quantity) {
  const auto miss = [&](const Run* run) {
    return std::abs(published_entry(*run, quantity)->error.value_or(0));
  };
  std::erase_if(runs, [&](const Run* run) { return !(miss(run) > large_error); });
  std::ranges::stable_sort(runs, std::greater(), miss);
  std::map<std::string, int> met;
  std::map<const Run*, int> turns;
  for (const Run* run : runs) turns[run] = met[run->problem]++;
  std::erase_if(runs, [&](const Run* run) { return turns[run] > 1; });
  std::ranges::stable_sort(runs, {}, [&](const Run* run) { return turns[run]; });
  runs.resize(std::min(runs.size(), most_outliers));
  return runs;
}

/// Names a run by what differs among the runs, and without its problem's folder.
std::string short_name(const Run& run, const Runs& runs) {
  const auto if_varying = [&](const Naming& part) {
    return grouped(runs, part).size() > 1 ? part(run) : "";
  };
  std::string problem = if_varying(&Run::problem);
  if (problem.find(' ') == std::string::npos) problem.erase(0, problem.rfind('/') + 1);
  const std::string whole = listed({problem, if_varying(&Run::variant), if_varying(nodes_of)});
  const bool is_short = whole.size() <= longest_outlier_name || problem.empty();
  return is_short ? whole : listed({problem, if_varying(nodes_of)});
}

Chart ours_against_published(const Runs& runs, const Quantity& quantity) {
  const std::string lower_case = text::lowered(quantity.label);
  Chart chart{.name = listed({"against published", quantity.name}),
              .title = "Ours against published: " + quantity.name,
              .subtitle = platform_of(runs),
              .x = {"Published " + lower_case, Scale::log},
              .y = {"Our " + lower_case, Scale::log}};
  const Runs compared = those_of(runs, [&](auto& run) { return published_entry(run, quantity); });
  const Runs outliers = outliers_of(compared, quantity);
  if (!outliers.empty()) {
    chart.note = fmt::format("labelled: the largest of the errors over {:.0f}%", 100 * large_error);
  }
  const auto kind = [&](const Run& run) -> std::string {
    const PublishedFigure& entry = *published_entry(run, quantity);
    if (!entry.note.empty()) return "doubtful row";
    return entry.fitted ? "fitted" : "predicted";
  };
  for (const Group& group : grouped(compared, kind)) {
    const int place = group.name == "predicted" ? 0 : group.name == "fitted" ? 1 : 2;
    Series series = styled(group.name, Mark::dots, place);
    for (const Run* run : group.runs) {
      const Point published = published_point(*run, quantity, 0);
      series.points.push_back(own_point(*run, quantity, published.y));
      series.points.back().remark = listed({describe(*run), published.remark});
      if (std::ranges::count(outliers, run) > 0)
        series.points.back().label = short_name(*run, compared);
    }
    chart.series.push_back(std::move(series));
  }
  return chart;
}

/// A table of one machine size, with a row of symbols for each problem.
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
  const auto one_panel = [](const Run&) { return ""; };
  add_curves(chart, bundled(runs, one_panel, &Run::variant).front(), quantity, beside_its_peers,
             Mark::dots);
  if (Chart* added = add_chart(view, std::move(chart), runs)) turn_into_rows(*added);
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

Chart against_option(const Bundle& bundle, const Quantity& quantity, const std::string& nodes) {
  const Runs runs = runs_of(bundle);
  Chart chart{.x = option_axis(runs), .y = {.label = quantity.label, .per_panel = true}};
  chart.title = fmt::format("Against {}: {}", chart.x.label, quantity.name);
  chart.name = listed({chart.title, nodes, bundle.name});
  chart.subtitle = listed({bundle.common, nodes, platform_of(runs)});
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
    if (those_of(runs, [&](auto& run) { return published_entry(run, quantity); }).empty()) continue;
    add_by_problem(view, runs_showing(runs, quantity), quantity);
    if (Chart* added = add_chart(view, ours_against_published(runs, quantity), runs)) {
      add_diagonal(*added, "equal");
    }
    topic.views.push_back(std::move(view));
  }
  return topic;
}

std::vector<Quantity> changing_quantities(const Runs& runs) {
  std::vector<Quantity> quantities = quantities_of(runs);
  if (quantities.front().key != "time") return quantities;
  const auto curves = grouped(runs, [](auto& r) {
    return listed({r.panel, r.curve, seed_text(r), nodes_of(r)});
  });
  for (const auto& [name, phase] : runs.front()->phases) {
    const std::string key = "phases." + name + ".time";
    const auto changes = [&](const Group& curve) {
      const auto [least, most] =
          std::ranges::minmax(curve.runs, {}, [&](const Run* run) { return run->figure(key); });
      return most->figure(key) > (1 + 1e-6) * least->figure(key);
    };
    if (std::ranges::any_of(curves, changes)) quantities.push_back(quantity_at(key));
  }
  return quantities;
}

Topic curve_topic(const Runs& runs) {
  Topic topic{"Against an option", "All other settings stay the same along a curve."};
  for (const Group& axis : grouped(runs, &Run::x_axis)) {
    if (axis.name.empty()) continue;
    const bool one_size = grouped(axis.runs, nodes_of).size() == 1;
    const std::string nodes = one_size ? nodes_of(*axis.runs.front()) : "";
    const auto curve = [&](const Run& run) {
      return listed({run.curve, one_size ? "" : nodes_of(run)});
    };
    const std::vector<Quantity> quantities = changing_quantities(axis.runs);
    for (const Bundle& bundle : bundled(axis.runs, &Run::panel, curve)) {
      topic.views.push_back({listed({axis.name, bundle.name})});
      for (const Quantity& quantity : quantities) {
        add_chart(topic.views.back(), against_option(bundle, quantity, nodes), runs_of(bundle));
      }
    }
  }
  return topic;
}

}  // namespace sparsecube::report
