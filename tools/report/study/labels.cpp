#include "tools/report/study/labels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace sparsecube::report {
namespace {

using Leaf = std::pair<std::string, std::string>;  // a key, and its option or none
using Leaves = std::set<Leaf>;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool changes_the_run(const Setting& setting) {
  return !is_among(setting.key, {"format", "title", "nodes", "seed", "trace", "save", "published",
                                 "x_axis", "timing_only"});
}

/// The name of a stage speaks for itself. Any other value needs its key.
std::string words_for(const Setting& setting) {
  const std::string& name = setting.option.empty() ? setting.key : setting.option;
  if (setting.value == "true") return name;
  if (setting.value == "false") return "";
  if (setting.option.empty() && is_among(setting.value, {"file", "external"})) {
    return setting.value + " " + name;
  }
  const bool speaks =
      setting.option.empty() && is_among(setting.key, {"problem", "platform", "ordering", "mapping",
                                                       "factor", "forward", "backward", "method"});
  return speaks ? setting.value : name + "=" + setting.value;
}

/// An option counts as varying only among the runs that made the same choice.
Leaves varying_leaves(const Runs& runs) {
  Leaves leaves;
  std::map<Leaf, const Run*> first_with_choice;
  const auto add_differences = [&](const Run& a, const Run& b, const Setting& setting) {
    if (std::find(b.settings.begin(), b.settings.end(), setting) != b.settings.end()) return;
    if (setting.option.empty() || a.setting(setting.key) == b.setting(setting.key)) {
      leaves.emplace(setting.key, setting.option);
    }
  };
  for (const Run* run : runs) {
    for (const Setting& setting : run->settings) {
      if (!changes_the_run(setting)) continue;
      add_differences(*run, *runs.front(), setting);
      if (!setting.option.empty()) continue;
      const Run* peer =
          first_with_choice.try_emplace({setting.key, setting.value}, run).first->second;
      for (const Setting& own : run->settings) {
        if (own.key == setting.key) add_differences(*run, *peer, own);
      }
      for (const Setting& other : peer->settings) {
        if (other.key == setting.key) add_differences(*peer, *run, other);
      }
    }
  }
  return leaves;
}

std::string label_of(const Run& run, const std::function<bool(const Setting&)>& shown) {
  std::string label;
  std::string last_key;
  for (const Setting& setting : run.settings) {
    const std::string words = shown(setting) ? words_for(setting) : "";
    if (words.empty()) continue;
    if (!label.empty()) label += setting.key == last_key ? " " : ", ";
    label += words;
    last_key = setting.key;
  }
  return label;
}

bool holds(const Leaves& leaves, const Setting& setting) {
  return leaves.contains({setting.key, setting.option});
}

/// A generator's options often vary together. The later ones go if the others tell the problems
/// apart, unless the runs are drawn against one.
void drop_needless_problem_options(Leaves& varying, const Runs& runs) {
  const auto count_problems = [&] {
    const auto shown = [&](const Setting& s) { return s.key == "problem" && holds(varying, s); };
    return grouped(runs, [&](const Run& run) { return label_of(run, shown); }).size();
  };
  if (runs.front()->fields.texts.contains("curve.x")) return;
  const std::size_t problems = count_problems();
  const std::vector<Setting>& settings = runs.front()->settings;
  for (auto s = settings.rbegin(); s != settings.rend(); ++s) {
    if (s->key != "problem" || s->option.empty() || varying.erase({s->key, s->option}) == 0)
      continue;
    if (count_problems() < problems) varying.emplace(s->key, s->option);
  }
}

void label_scenario(const Runs& runs, std::vector<Run>& all) {
  Leaves varying = varying_leaves(runs);
  drop_needless_problem_options(varying, runs);
  const auto names_problem = [&](const Setting& s) {
    return s.key == "problem" && (s.option.empty() || s.option == "size" || holds(varying, s));
  };
  // A setting that follows the problem, as in a list of cases, is a part of the problem's name.
  Leaves variants;
  for (const Group& same : grouped(runs, [&](auto& run) { return label_of(run, names_problem); })) {
    variants.merge(varying_leaves(same.runs));
  }
  const bool mixes_clocks =
      grouped(runs, [](auto& r) { return r.fields.text("clock"); }).size() > 1;
  for (const Run* each : runs) {
    Run& run = all[each - all.data()];
    const std::string clock = mixes_clocks && run.is_measured() ? "measured" : "";
    const std::string axis = run.fields.text("curve.x");
    const auto is_axis = [&](const Setting& s) {
      return axis == (s.option.empty() ? s.key : s.option) || axis == s.key + "." + s.option;
    };
    run.problem = label_of(run, [&](auto& s) {
      return names_problem(s) || (holds(varying, s) && !holds(variants, s));
    });
    run.variant = listed({label_of(run, [&](auto& s) { return holds(variants, s); }), clock});
    run.curve =
        listed({label_of(run, [&](auto& s) { return holds(varying, s) && !is_axis(s); }), clock});
  }
}

}  // namespace

std::vector<Group> grouped(const Runs& runs, const std::function<std::string(const Run&)>& key) {
  std::vector<Group> groups;
  std::map<std::string, std::size_t> places;
  for (const Run* run : runs) {
    const auto [place, is_new] = places.try_emplace(key(*run), groups.size());
    if (is_new) groups.push_back({place->first});
    groups[place->second].runs.push_back(run);
  }
  return groups;
}

Runs those_of(const Runs& runs, const std::function<bool(const Run&)>& wanted) {
  Runs chosen;
  for (const Run* run : runs) {
    if (wanted(*run)) chosen.push_back(run);
  }
  return chosen;
}

std::vector<Group> scenarios_of(const std::vector<Run>& runs) {
  Runs all;
  for (const Run& run : runs) all.push_back(&run);
  std::vector<Group> parts;
  for (const Group& file :
       grouped(all, [](auto& run) { return run.fields.text("scenario.name"); })) {
    const std::vector<Group> tasks =
        grouped(file.runs, [](auto& run) { return run.setting("task"); });
    for (const Group& task : tasks) {
      parts.push_back({listed({file.name, tasks.size() > 1 ? task.name : ""}), task.runs});
    }
  }
  return parts;
}

void label_runs(std::vector<Run>& runs) {
  for (const Group& scenario : scenarios_of(runs)) label_scenario(scenario.runs, runs);
}

std::string listed(std::initializer_list<std::string> parts) {
  std::string text;
  for (const std::string& part : parts) {
    if (!text.empty() && !part.empty()) text += ", ";
    text += part;
  }
  return text;
}

std::string nodes_text(int nodes) { return fmt::format("{} node{}", nodes, nodes == 1 ? "" : "s"); }

std::string seed_text(const Run& run) {
  const std::string seed = run.setting("seed");
  return seed.empty() || seed == "0" ? "" : "seed " + seed;
}

std::string describe(const Run& run) {
  return listed({run.problem, run.variant, seed_text(run), nodes_text(run.nodes)});
}

}  // namespace sparsecube::report
