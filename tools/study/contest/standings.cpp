#include "tools/study/contest/standings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

namespace sparsecube {
namespace {

/// A run, with its choice written out as an object.
struct Entrant {
  const Json* run = nullptr;
  Json choice;
  std::string instance;

  std::string name() const { return choice.at("name").get<std::string>(); }
};

Json as_object(const Json& choice) { return choice.is_object() ? choice : Json{{"name", choice}}; }

std::vector<Entrant> entrants_by(const std::string& key, const Json& runs) {
  std::vector<Entrant> entrants;
  for (const Json& run : runs) {
    const Json& settings = run.at("settings");
    if (settings.value("task", "cholesky") != "cholesky" || !settings.contains(key)) continue;
    // On one node all mappings are the same, and would only water the means down.
    if (key == "mapping" && settings.value("nodes", 0) == 1) continue;
    entrants.push_back({&run, as_object(settings.at(key))});
  }
  return entrants;
}

/// Whether each ordering comes with one mapping, which may then count as a part of it.
bool mapping_follows_ordering(const std::vector<Entrant>& orderings) {
  std::map<std::string, Json> mapping_of;
  return std::all_of(orderings.begin(), orderings.end(), [&](const Entrant& entrant) {
    const Json mapping = entrant.run->at("settings").value("mapping", Json());
    return mapping_of.emplace(entrant.choice.dump(), mapping).first->second == mapping;
  });
}

/// All else that has a bearing on the factorization's time, as one text.
void name_instances(const std::string& key, std::vector<Entrant>& entrants) {
  std::vector<std::string> ignored{key,     "format",    "title",  "save",
                                   "trace", "published", "x_axis", "timing_only"};
  if (key == "ordering" && mapping_follows_ordering(entrants)) ignored.emplace_back("mapping");
  for (Entrant& entrant : entrants) {
    nlohmann::json sorted = entrant.run->at("settings");
    for (const std::string& name : ignored) sorted.erase(name);
    entrant.instance = sorted.dump();
  }
}

/// For each algorithm, the options that take several values on one instance.
std::map<std::string, std::set<std::string>> telling_options(const std::vector<Entrant>& entrants) {
  std::map<std::string, std::set<std::string>> telling;
  std::map<std::pair<std::string, std::string>, const Json*> first_choice;
  for (const Entrant& entrant : entrants) {
    const Json& first =
        *first_choice.try_emplace({entrant.instance, entrant.name()}, &entrant.choice)
             .first->second;
    for (const Json* choice : {&first, &entrant.choice}) {
      for (const auto& option : choice->items()) {
        if (first.value(option.key(), Json()) != entrant.choice.value(option.key(), Json())) {
          telling[entrant.name()].insert(option.key());
        }
      }
    }
  }
  return telling;
}

std::string plain_text(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (!value.is_array()) return value.dump();
  return fmt::format("{}", fmt::join(value.get<std::vector<std::string>>(), " "));
}

std::string full_name(const Entrant& entrant, const std::set<std::string>& telling) {
  std::vector<std::string> details;
  for (const auto& option : entrant.choice.items()) {
    if (option.key() == "command") {
      details.push_back(plain_text(option.value()));
    } else if (telling.contains(option.key())) {
      details.push_back(option.key() + "=" + plain_text(option.value()));
    }
  }
  if (details.empty()) return entrant.name();
  return fmt::format("{} ({})", entrant.name(), fmt::join(details, ", "));
}

Attempt attempt_of(const Json& run) {
  Attempt attempt;
  if (run.at("status") != "ok") return attempt;
  attempt.time = run.value(Json::json_pointer("/phases/factor/time"), 0.0);
  if (const double bound = run.value("lower_bound", 0.0); bound > 0) attempt.lower_bound = bound;
  return attempt;
}

}  // namespace

Standings standings_by(const std::string& key, const Json& runs) {
  std::vector<Entrant> entrants = entrants_by(key, runs);
  name_instances(key, entrants);
  auto telling = telling_options(entrants);

  std::map<std::string, Instance> instances;
  for (const Entrant& entrant : entrants) {
    const Attempt attempt = attempt_of(*entrant.run);
    if (attempt.time == 0.0) continue;
    Instance& instance = instances[entrant.instance];
    instance.seed = entrant.run->at("settings").value("seed", Json()).dump();
    instance.attempts.emplace(full_name(entrant, telling[entrant.name()]), attempt);
  }
  std::erase_if(instances, [](const auto& item) { return item.second.attempts.size() < 2; });

  Standings standings;
  std::set<std::string> seen;
  for (const Entrant& entrant : entrants) {
    std::string name = full_name(entrant, telling[entrant.name()]);
    if (instances.contains(entrant.instance) && seen.insert(name).second) {
      standings.names.push_back(std::move(name));
    }
  }
  for (auto& [settings, instance] : instances) standings.instances.push_back(std::move(instance));
  return standings;
}

}  // namespace sparsecube
