#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "tools/study/contest/contest.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/results/results.hpp"
#include "tools/study/tasks/scaled_speedup.hpp"
#include "tools/study/text.hpp"

namespace sparsecube {
namespace {

std::optional<double> figure_at(const Json& run, const std::string& path) {
  const Json* part = &run;
  for (const std::string& key : text::split(path, '.')) {
    const bool on_host = key == "time" && part->contains("host_time") && part->at("calls") == 0;
    const auto found = part->find(on_host ? "host_time" : key);
    if (found == part->end()) return {};
    part = &*found;
  }
  return part->is_number() ? std::optional(part->get<double>()) : std::nullopt;
}

/// The successful runs of a study, by scenario, settings and nodes.
class RunIndex {
 public:
  explicit RunIndex(const Json& runs) {
    for (const Json& run : runs) {
      if (run.at("status") == "ok")
        runs_.try_emplace({series_of(run), run["settings"].at("nodes")}, &run);
    }
  }

  /// The run that differs from `run` only in having that many nodes, or null.
  const Json* on(int nodes, const Json& run) const {
    const auto found = runs_.find({series_of(run), nodes});
    return found == runs_.end() ? nullptr : found->second;
  }

 private:
  static std::string series_of(const Json& run) {
    Json settings = run.at("settings");
    for (const char* key : {"nodes", "published", "x_axis", "trace", "save"}) settings.erase(key);
    return json_text(run.at("scenario")) + json_text(settings);
  }

  std::map<std::pair<std::string, int>, const Json*> runs_;
};

std::optional<double> speedup_of(const Json& run, const Json* base, const std::string& expression) {
  if (base == nullptr) return {};
  const std::optional<double> before = figure_of(*base, expression);
  const std::optional<double> after = figure_of(run, expression);
  return before > 0 && after > 0 ? std::optional(*before / *after) : std::nullopt;
}

void put(Json& object, const char* key, std::optional<double> value) {
  object.erase(key);
  if (value) object[key] = *value;
}

std::optional<double> error_of(std::optional<double> ours, const Json& published) {
  return ours && published.is_number() ? std::optional(*ours / published.get<double>() - 1)
                                       : std::nullopt;
}

void add_speedups(Json& run, const Json* one_node) {
  const bool iterates = run.contains("solution");
  put(run, "speedup", speedup_of(run, one_node, iterates ? "solution.time_per_iteration" : "time"));
  if (!run.contains("phases")) return;
  for (const auto& [name, phase] : run["phases"].items()) {
    const std::string path = "phases." + name;
    put(phase, "speedup",
        speedup_of(run, one_node,
                   std::string(path).append(".time/").append(path).append(".calls")));
  }
}

void compare_with_published(Json& run, const RunIndex& index) {
  if (!run.contains("published")) return;
  for (Json& entry : run["published"]) {
    const std::string quantity = entry.at("quantity");
    const std::optional<double> ours = figure_of(run, quantity);
    std::optional<double> speedup;
    if (entry.contains("speedup")) {
      speedup = entry.contains("whole_run")
                    ? figure_of(run, "speedup")
                    : speedup_of(run, index.on(entry.at("base_nodes"), run), quantity);
    }
    put(entry, "simulated", ours);
    put(entry, "error", error_of(ours, entry.at("value")));
    put(entry, "simulated_speedup", speedup);
    put(entry, "speedup_error", error_of(speedup, entry.value("speedup", Json())));
  }
}

/// Between the two nearest ranks.
double quantile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  const double rank = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(rank);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], rank - below);
}

Json summary_of(const std::vector<const Json*>& entries, const std::string& rows) {
  Json summary = {{"table", entries.front()->at("table")},
                  {"quantity", entries.front()->at("quantity")},
                  {"rows", rows}};
  for (const std::string key : {"error", "speedup_error"}) {
    std::vector<double> errors;
    for (const Json* entry : entries) {
      const bool wanted = rows == "all" || entry->at("fitted") == (rows == "fitted");
      if (wanted && entry->contains(key)) errors.push_back(std::abs(entry->at(key).get<double>()));
    }
    if (errors.empty()) break;
    if (key == "error") summary["count"] = errors.size();
    summary["median_" + key] = quantile(errors, 0.5);
    summary["p90_" + key] = quantile(errors, 0.9);
  }
  return summary;
}

Json agreement_of(const Json& runs) {
  std::vector<std::vector<const Json*>> groups;
  std::vector<const Json*> everything;
  for (const Json& run : runs) {
    if (!run.contains("published")) continue;
    for (const Json& entry : run["published"]) {
      if (!entry.contains("error") || entry.contains("note") || entry.contains("is_base")) continue;
      const auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& members) {
        return members.front()->at("table") == entry.at("table") &&
               members.front()->at("quantity") == entry.at("quantity");
      });
      (group == groups.end() ? groups.emplace_back() : *group).push_back(&entry);
      everything.push_back(&entry);
    }
  }
  if (groups.size() > 1) groups.push_back(everything);
  Json agreement = Json::array();
  for (const std::vector<const Json*>& group : groups) {
    for (const char* rows : {"all", "fitted", "predicted"}) {
      Json summary = summary_of(group, rows);
      if (groups.size() > 1 && &group == &groups.back())
        summary["table"] = summary["quantity"] = "all";
      if (summary.contains("count")) agreement.push_back(summary);
    }
  }
  return agreement;
}

}  // namespace

std::optional<double> figure_of(const Json& run, const std::string& expression) {
  double sum = 0;
  for (const std::string& term : text::split(expression, '+')) {
    const std::vector<std::string> sides = text::split(term, '/');
    const std::optional<double> above = figure_at(run, sides[0]);
    const std::optional<double> below = sides.size() == 1 ? 1.0 : figure_at(run, sides[1]);
    if (!above || !below || *below == 0 || sides.size() > 2) return {};
    sum += *above / *below;
  }
  return sum;
}

void compare_runs(Json& results) {
  results.erase("agreement");
  results.erase("leaderboard");
  Json& runs = results["runs"];
  add_scaled_speedups(runs);
  const RunIndex index(runs);
  for (Json& run : runs) {
    if (run["status"] != "ok") continue;
    add_speedups(run, index.on(1, run));
    compare_with_published(run, index);
  }
  const Json agreement = agreement_of(runs);
  const Json leaderboard = leaderboard_of(runs);
  if (!agreement.empty()) results["agreement"] = agreement;
  if (!leaderboard.is_null()) results["leaderboard"] = leaderboard;
}

}  // namespace sparsecube
