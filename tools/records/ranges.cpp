#include "tools/records/ranges.hpp"

#include <fmt/format.h>

#include <cmath>

#include "tools/records/leaves.hpp"

namespace sparsecube {
namespace {

Range middle_of(const std::vector<double>& values) {
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (values.empty() || !std::ranges::all_of(values, is_finite)) return {};
  return std::array{quantile(values, 0.1), quantile(values, 0.9)};
}

}  // namespace

double quantile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  const double rank = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(rank);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], rank - below);
}

std::string time_per_call(const std::string& phase) {
  return fmt::format("phases.{0}.time/phases.{0}.calls", phase);
}

void keep_plausible_figures(RunResult& run, const std::vector<const RunResult*>& repeats) {
  if (!run.ok() || repeats.empty()) return;
  for (std::size_t k = 0; k < repeats.size(); ++k) {
    if (repeats[k]->ok()) continue;
    run.warnings.push_back(
        fmt::format("there are no ranges, since the run failed on plausible machine {}: {}", k + 1,
                    repeats[k]->error.value_or("")));
    return;
  }
  std::vector<std::string> expressions{"time", run.speedup_quantity()};
  for (const auto& [name, phase] : run.phases) {
    expressions.push_back("phases." + name + ".time");
    if (phase.calls > 1) expressions.push_back(time_per_call(name));
  }
  for (const PublishedFigure& entry : run.published) {
    if (figure_of(run, entry.quantity)) expressions.push_back(entry.quantity);
  }
  for (const std::string& expression : expressions) {
    std::vector<double>& figures = run.plausible[expression] = {};
    for (const RunResult* repeat : repeats)
      figures.push_back(figure_of(*repeat, expression).value_or(0));
  }
}

std::vector<double> plausible_figures(const RunResult& run, const std::string& expression) {
  for (const auto& [name, phase] : run.phases) {
    if (!run.plausible.empty() && phase.calls == 1 && expression == time_per_call(name))
      return run.plausible.get("phases." + name + ".time");
  }
  return run.plausible.get(expression);
}

Range range_of(const RunResult& run, const std::string& expression) {
  return middle_of(plausible_figures(run, expression));
}

Range speedup_range_of(const RunResult& run, const RunResult* base, const std::string& expression) {
  if (base == nullptr) return {};
  const std::vector<double> own = plausible_figures(run, expression);
  std::vector<double> ratios = plausible_figures(*base, expression);
  if (ratios.size() != own.size()) return {};
  std::ranges::transform(ratios, own, ratios.begin(), std::divides());
  return middle_of(ratios);
}

}  // namespace sparsecube
