#include "tools/study/tasks/scaled_speedup.hpp"

#include <map>
#include <nlohmann/json.hpp>
#include <optional>

namespace sparsecube {
namespace {

std::optional<double> operations_per_second(const Json& run) {
  const auto solution = run.find("solution");
  if (run.value("status", "") != "ok" || solution == run.end()) return std::nullopt;
  const double operations = solution->value("operations_per_iteration", 0.0);
  const double time = solution->value("time_per_iteration", 0.0);
  if (operations <= 0 || time <= 0) return std::nullopt;
  return operations / time;
}

/// Equal for the runs that share a one-node run.
std::string scaled_series_of(const Json& run) {
  Json settings = run.at("settings");
  for (const char* key : {"problem", "nodes", "published", "save", "trace"}) settings.erase(key);
  return run.value("scenario", Json()).dump() + settings.dump();
}

}  // namespace

void add_scaled_speedups(Json& runs) {
  std::map<std::string, double> one_node_rates;
  for (const Json& run : runs) {
    const std::optional<double> rate = operations_per_second(run);
    if (rate && run.at("settings").at("nodes").get<int>() == 1) {
      one_node_rates.emplace(scaled_series_of(run), *rate);
    }
  }
  for (Json& run : runs) {
    const std::optional<double> rate = operations_per_second(run);
    if (!rate) continue;
    const auto base = one_node_rates.find(scaled_series_of(run));
    if (base != one_node_rates.end()) run["scaled_speedup"] = *rate / base->second;
  }
}

}  // namespace sparsecube
