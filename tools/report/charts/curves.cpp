#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "tools/records/ranges.hpp"
#include "tools/report/charts/topics.hpp"

namespace sparsecube::report {
namespace {

/// Turns "phases.forward.time+phases.backward.time" into "forward + backward".
std::string in_words(const std::string& key) {
  std::string words;
  for (std::size_t from = 0, to = 0; from < key.size(); from = to + 1) {
    to = std::min(key.find('+', from), key.size());
    std::string term = key.substr(from, std::min(to, key.find('/', from)) - from);
    if (term.starts_with("phases.") || term.starts_with("solution.")) {
      term.erase(0, term.find('.') + 1);
    }
    if (term.ends_with(".time")) term.erase(term.rfind('.'));
    words += (from == 0 ? "" : " + ") + term;
  }
  std::replace_if(
      words.begin(), words.end(), [](char c) { return c == '.' || c == '_'; }, ' ');
  return words;
}

}  // namespace

Quantity quantity_at(const std::string& key) {
  if (key == "time") return {key, "whole run", "Time (s)"};
  if (key == "solution.time_per_iteration") return {key, "one iteration", "Time per iteration (s)"};
  if (key == "scaled_speedup") return {key, "scaled speed-up", "Scaled speed-up", false};
  const std::string words = in_words(key);
  if (const std::string_view start = "time per call "; words.starts_with(start)) {
    return {key, words.substr(start.size()) + ", one call", "Time of one call (s)"};
  }
  if (key.ends_with(".calls")) return {key, words + ", one call", "Time of one call (s)"};
  if (key.ends_with(".time")) {
    return {key, words + (key.find('+') == std::string::npos ? " phase" : " phases"), "Time (s)"};
  }
  const bool is_time = is_a_time(key);
  return {key, words, is_time ? "Time (s)" : words, is_time};
}

std::vector<Quantity> quantities_of(const Runs& runs) {
  std::vector<Quantity> quantities;
  std::set<std::string> seen;
  bool all_iterate = true;
  for (const Run* run : runs) {
    all_iterate = all_iterate && run->solution && run->solution->time_per_iteration > 0;
    for (const PublishedFigure& entry : run->published) {
      if (seen.insert(entry.quantity).second) quantities.push_back(quantity_at(entry.quantity));
    }
  }
  if (quantities.empty())
    return {quantity_at(all_iterate ? "solution.time_per_iteration" : "time")};
  return quantities;
}

const PublishedFigure* published_entry(const Run& run, const Quantity& quantity) {
  for (const PublishedFigure& entry : run.published) {
    if (entry.quantity == quantity.key) return &entry;
  }
  return nullptr;
}

Runs runs_showing(const Runs& runs, const Quantity& quantity) {
  std::set<std::string> compared_here;
  std::set<std::string> compared;
  for (const Run* run : runs) {
    if (!run->published.empty()) compared.insert(run->variant);
    if (published_entry(*run, quantity) != nullptr) compared_here.insert(run->variant);
  }
  return those_of(runs, [&](const Run& run) {
    return !std::isnan(own_point(run, quantity, 0).y) &&
           (compared_here.contains(run.variant) || !compared.contains(run.variant));
  });
}

Point own_point(const Run& run, const Quantity& quantity, double x) {
  const PublishedFigure* entry = published_entry(run, quantity);
  Point point{.x = x,
              .y = entry == nullptr ? run.figure(quantity.key) : entry->simulated.value_or(missing),
              .remark = fmt::format("run {}", run.number),
              .exceeds_memory = run.exceeds_memory()};
  point.set_band(range_of(run, quantity.key));
  return point;
}

Point published_point(const Run& run, const Quantity& quantity, double x) {
  const PublishedFigure* entry = published_entry(run, quantity);
  if (entry == nullptr) return {x, missing};
  return {.x = x,
          .y = entry->value,
          .remark =
              listed({fmt::format("ours is off by {:+.1f}%", 100 * entry->error.value_or(missing)),
                      entry->fitted ? "fitted" : "predicted", entry->note})};
}

Series Curve::series(Mark mark) const {
  Series made = styled(name, mark, place);
  if (mark == Mark::published) made.name = listed({name, "published"});
  made.panel = panel;
  return made;
}

std::vector<Bundle> bundled(const Runs& runs, const Naming& panel, const Naming& curve) {
  const std::vector<Group> panels = grouped(runs, panel);
  const std::vector<Group> names = grouped(runs, curve);
  const std::string only_panel = panels.size() == 1 ? panels.front().name : "";
  const std::string only_name = names.size() == 1 ? names.front().name : "";
  std::vector<Bundle> bundles;
  for (const std::span<const Group> some_panels : in_parts(panels, most_panels)) {
    for (const std::span<const Group> some_names : in_parts(names, most_series)) {
      Bundle bundle{names.size() == 1 ? only_name : only_panel, listed({only_panel, only_name})};
      for (const Group& own_panel : some_panels) {
        for (const Group& same : grouped(own_panel.runs, curve)) {
          const auto name = std::ranges::find(some_names, same.name, &Group::name);
          if (name == some_names.end()) continue;
          bundle.curves.push_back({names.size() > 1 ? same.name : "",
                                   panels.size() > 1 ? own_panel.name : "",
                                   static_cast<std::size_t>(name - some_names.begin()), same.runs});
        }
      }
      if (!bundle.curves.empty()) bundles.push_back(std::move(bundle));
    }
  }
  for (std::size_t k = 0; bundles.size() > 1 && k < bundles.size(); ++k) {
    bundles[k].name = listed({bundles[k].name, part_text(k, bundles.size())});
  }
  return bundles;
}

void add_curves(Chart& chart, const Bundle& bundle, const Quantity& quantity,
                const std::function<double(const Run&)>& x, Mark mark) {
  for (const Curve& curve : bundle.curves) {
    Series own = curve.series(mark);
    Series published = curve.series(Mark::published);
    for (const Run* run : curve.runs) {
      own.points.push_back(own_point(*run, quantity, x(*run)));
      published.points.push_back(published_point(*run, quantity, x(*run)));
    }
    chart.series.insert(chart.series.end(), {own, published});
  }
}

Runs runs_of(const Bundle& bundle) {
  Runs runs;
  for (const Curve& curve : bundle.curves) {
    runs.insert(runs.end(), curve.runs.begin(), curve.runs.end());
  }
  return runs;
}

std::string platform_of(const Runs& runs) {
  const auto platforms = grouped(runs, [](const Run& run) { return run.name_of("platform"); });
  return platforms.size() == 1 ? platforms.front().name : "";
}

}  // namespace sparsecube::report
