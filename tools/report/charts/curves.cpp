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
  const std::string words = in_words(key);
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

std::vector<Bundle> bundled(const std::string& name, const std::vector<Group>& curves) {
  const std::size_t count = (curves.size() + most_series - 1) / most_series;
  std::vector<Bundle> bundles;
  for (std::size_t k = 0; k < count; ++k) {
    const std::string part = count == 1 ? "" : fmt::format("part {} of {}", k + 1, count);
    bundles.push_back({listed({name, part})});
  }
  for (std::size_t k = 0; k < curves.size(); ++k) {
    bundles[k * count / curves.size()].curves.push_back(curves[k]);
  }
  return bundles;
}

void add_curves(Chart& chart, const Bundle& bundle, const Quantity& quantity,
                const std::function<double(const Run&)>& x, Mark mark) {
  for (std::size_t place = 0; place < bundle.curves.size(); ++place) {
    const Group& curve = bundle.curves[place];
    Series own = styled(curve.name, mark, place);
    Series published = styled(listed({curve.name, "published"}), Mark::published, place);
    published.subject = own.subject;
    for (const Run* run : curve.runs) {
      own.points.push_back(own_point(*run, quantity, x(*run)));
      published.points.push_back(published_point(*run, quantity, x(*run)));
    }
    chart.series.insert(chart.series.end(), {own, published});
  }
}

Runs runs_of(const Bundle& bundle) {
  Runs runs;
  for (const Group& curve : bundle.curves) {
    runs.insert(runs.end(), curve.runs.begin(), curve.runs.end());
  }
  return runs;
}

std::string platform_of(const Runs& runs) {
  const auto platforms = grouped(runs, [](const Run& run) { return run.name_of("platform"); });
  return platforms.size() == 1 ? platforms.front().name : "";
}

}  // namespace sparsecube::report
