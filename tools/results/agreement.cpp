#include <cmath>

#include "tools/common/natural_order.hpp"
#include "tools/records/ranges.hpp"
#include "tools/results/comparisons.hpp"

namespace sparsecube {
namespace {

using Compared = std::vector<const PublishedFigure*>;

/// The share of the published figures that lie within our ranges, where there are any.
Figure share_within(const Compared& entries, Range PublishedFigure::*range, auto published) {
  double within = 0;
  double count = 0;
  for (const PublishedFigure* entry : entries) {
    const Range& ours = entry->*range;
    const Figure theirs = entry->*published;
    if (!ours || !theirs) continue;
    within += ours->front() <= *theirs && *theirs <= ours->back();
    ++count;
  }
  return count > 0 ? Figure(within / count) : Figure();
}

void add_summaries(std::vector<Agreement>& agreement, const Compared& entries,
                   const std::string& table, const std::string& quantity) {
  for (const std::string rows : {"all", "fitted", "predicted"}) {
    std::vector<double> errors, speedup_errors;
    Compared chosen;
    for (const PublishedFigure* entry : entries) {
      if (rows != "all" && entry->fitted != (rows == "fitted")) continue;
      chosen.push_back(entry);
      if (entry->error) errors.push_back(std::abs(*entry->error));
      if (entry->speedup_error) speedup_errors.push_back(std::abs(*entry->speedup_error));
    }
    if (errors.empty()) continue;
    agreement.push_back(
        {table, quantity, rows, std::ssize(errors), quantile(errors, 0.5), quantile(errors, 0.9)});
    agreement.back().within_range =
        share_within(chosen, &PublishedFigure::simulated_range, &PublishedFigure::value);
    if (speedup_errors.empty()) continue;
    agreement.back().speedup_within_range =
        share_within(chosen, &PublishedFigure::simulated_speedup_range, &PublishedFigure::speedup);
    agreement.back().median_speedup_error = quantile(speedup_errors, 0.5);
    agreement.back().p90_speedup_error = quantile(speedup_errors, 0.9);
  }
}

}  // namespace

std::vector<Agreement> agreement_of(const std::vector<RunResult>& runs) {
  Named<Compared> groups;
  Compared everything;
  for (const RunResult& run : runs) {
    for (const PublishedFigure& entry : run.published) {
      if (!entry.error || !entry.note.empty() || entry.is_base) continue;
      groups[entry.table + '\n' + entry.quantity].push_back(&entry);
      everything.push_back(&entry);
    }
  }
  std::vector<Agreement> agreement;
  for (const auto& [name, group] : groups) {
    add_summaries(agreement, group, group.front()->table, group.front()->quantity);
  }
  if (groups.size() > 1) add_summaries(agreement, everything, "all", "all");
  return agreement;
}

std::vector<Agreement> of_like_figures(std::vector<Agreement> agreement) {
  bool all_times = true;
  for (Agreement& entry : agreement) {
    if (entry.quantity == "all" || is_a_time(entry.quantity)) continue;
    all_times = false;
    entry.median_speedup_error = entry.p90_speedup_error = entry.speedup_within_range = {};
  }
  std::erase_if(agreement,
                [&](const auto& entry) { return entry.quantity == "all" && !all_times; });
  const auto is_pool = [](const Agreement& entry) { return entry.quantity == "all"; };
  std::ranges::stable_sort(agreement.begin(), std::ranges::find_if(agreement, is_pool),
                           natural_less, &Agreement::table);
  return agreement;
}

}  // namespace sparsecube
