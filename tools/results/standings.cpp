#include "tools/results/standings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace sparsecube {
namespace {

struct Entrant {
  const RunResult* run = nullptr;
  std::string name;  ///< of its choice, or its label
  Named<Plain> options;
  std::string instance;
};

std::vector<Entrant> entrants_by(const std::string& key,
                                 const std::vector<const RunResult*>& runs) {
  std::vector<Entrant> entrants;
  for (const RunResult* each : runs) {
    const RunResult& run = *each;
    if (run.setting("task") != "cholesky" || !run.settings.has(key)) continue;
    // On one node all owners are the same, which would only water the means down.
    if ((key == "mapping" || key == "scheduler") && run.nodes() == 1) continue;
    const Written choice = run.settings.get(key).as_labelled();
    entrants.push_back({&run, label_of(choice.value), choice.options});
  }
  return entrants;
}

/// Whether each ordering comes with one mapping, which may then count as a part of it.
bool mapping_follows_ordering(const std::vector<Entrant>& orderings) {
  std::map<std::string, Written> mapping_of;
  return std::all_of(orderings.begin(), orderings.end(), [&](const Entrant& entrant) {
    const WrittenSettings& settings = entrant.run->settings;
    const Written mapping = settings.get("mapping");
    return mapping_of.emplace(label_of(settings.get("ordering")), mapping).first->second == mapping;
  });
}

/// All else that has a bearing on the factorization's time, as one text.
void name_instances(const std::string& key, std::vector<Entrant>& entrants) {
  std::vector<std::string_view> ignored{key, "save", "trace", "published", "x_axis", "timing_only"};
  if (key == "ordering" && mapping_follows_ordering(entrants)) ignored.emplace_back("mapping");
  if (key == "factor") ignored.emplace_back("scheduler");  // only one factorization has any
  for (Entrant& entrant : entrants) {
    entrant.instance = identity_of(entrant.run->settings.without(ignored));
  }
}

/// For each algorithm, the options that take several values on one instance.
std::map<std::string, std::set<std::string>> telling_options(const std::vector<Entrant>& entrants) {
  std::map<std::string, std::set<std::string>> telling;
  std::map<std::pair<std::string, std::string>, const Entrant*> firsts;
  for (const Entrant& entrant : entrants) {
    const Entrant& first =
        *firsts.try_emplace({entrant.instance, entrant.name}, &entrant).first->second;
    for (const Entrant* either : {&first, &entrant}) {
      for (const auto& [option, value] : either->options) {
        if (first.options.get(option) != entrant.options.get(option)) {
          telling[entrant.name].insert(option);
        }
      }
    }
  }
  return telling;
}

std::string full_name(const Entrant& entrant, const std::set<std::string>& telling) {
  const bool has_label = entrant.options.has("name");
  std::vector<std::string> details;
  for (const auto& [option, value] : entrant.options) {
    if (option == "command" && (!has_label || telling.contains(option))) {
      details.push_back(label_of(value));
    } else if (telling.contains(option)) {
      details.push_back(option + "=" + label_of(value));
    }
  }
  if (details.empty()) return entrant.name;
  return fmt::format("{} ({})", entrant.name, fmt::join(details, ", "));
}

Showing attempt_of(const RunResult& run, const std::string& key) {
  if (!run.ok()) return {};
  return {run.phases.get("factor").time, run.lower_bound > 0 ? run.lower_bound : Figure(),
          run.host_seconds.has(key) ? run.host_seconds.get(key) : Figure(),
          run.plausible.get("phases.factor.time")};
}

}  // namespace

Standings standings_by(const std::string& key, const std::vector<const RunResult*>& runs) {
  std::vector<Entrant> entrants = entrants_by(key, runs);
  name_instances(key, entrants);
  auto telling = telling_options(entrants);

  std::map<std::string, Instance> instances;
  for (const Entrant& entrant : entrants) {
    const Showing attempt = attempt_of(*entrant.run, key);
    if (attempt.time == 0.0) continue;
    Instance& instance = instances[entrant.instance];
    instance.seed = entrant.run->setting("seed");
    instance.attempts.emplace(full_name(entrant, telling[entrant.name]), attempt);
  }
  std::erase_if(instances, [](const auto& item) { return item.second.attempts.size() < 2; });

  Standings standings;
  for (const Entrant& entrant : entrants) {
    if (!instances.contains(entrant.instance)) continue;
    standings.heuristics[full_name(entrant, telling[entrant.name])] = entrant.run->setting(key);
  }
  for (auto& [settings, instance] : instances) standings.instances.push_back(std::move(instance));
  return standings;
}

}  // namespace sparsecube
