#include <cmath>

#include "tools/results/comparisons.hpp"

namespace sparsecube {
namespace {

using Compared = std::vector<const PublishedFigure*>;

/// Between the two nearest ranks.
double quantile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  const double rank = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(rank);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], rank - below);
}

void add_summaries(std::vector<Agreement>& agreement, const Compared& entries,
                   const std::string& table, const std::string& quantity) {
  for (const std::string rows : {"all", "fitted", "predicted"}) {
    std::vector<double> errors, speedup_errors;
    for (const PublishedFigure* entry : entries) {
      if (rows != "all" && entry->fitted != (rows == "fitted")) continue;
      if (entry->error) errors.push_back(std::abs(*entry->error));
      if (entry->speedup_error) speedup_errors.push_back(std::abs(*entry->speedup_error));
    }
    if (errors.empty()) continue;
    agreement.push_back(
        {table, quantity, rows, std::ssize(errors), quantile(errors, 0.5), quantile(errors, 0.9)});
    if (speedup_errors.empty()) continue;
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
    entry.median_speedup_error = entry.p90_speedup_error = {};
  }
  std::erase_if(agreement,
                [&](const auto& entry) { return entry.quantity == "all" && !all_times; });
  return agreement;
}

}  // namespace sparsecube
