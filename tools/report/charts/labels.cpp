#include "tools/report/charts/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tools/records/leaves.hpp"
#include "tools/results/reading_order.hpp"

namespace sparsecube::report {
namespace {

/// A choice's name, or one of its options.
struct Setting {
  std::string key, option, value;
  bool of_label = false;
};

std::vector<Setting> settings_of(const Run& run) {
  const auto shortest = [](const Plain& value) {
    const auto* real = std::get_if<double>(&value);
    return real ? fmt::format("{}", *real) : label_of(value);
  };
  std::vector<Setting> settings;
  for (const auto& [key, given] : run.settings) {
    const Written written = given.as_labelled();
    settings.push_back({key, "", shortest(written.value), given.has_label()});
    for (const auto& [option, value] : written.options) {
      settings.push_back({key, option, shortest(value), given.has_label()});
    }
  }
  return settings;
}

using Leaf = std::pair<std::string, std::string>;  // a key, and its option or none
using Leaves = std::set<Leaf>;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool changes_the_run(const std::string& key) {
  return !is_among(key, {"nodes", "seed", "trace", "save", "published", "x_axis", "timing_only"});
}

/// The name of a stage speaks for itself. Any other value needs its key.
std::string words_for(const Setting& setting) {
  const std::string& name = setting.option.empty() ? setting.key : setting.option;
  if (setting.of_label && setting.option.empty()) return setting.value;
  if (setting.value == "true") return name;
  if (setting.value == "false") return "no " + name;
  if (setting.option.empty() && is_among(setting.value, {"file", "external"})) {
    return setting.value + " " + name;
  }
  const bool speaks = setting.option.empty() &&
                      is_among(setting.key, {"problem", "platform", "ordering", "mapping", "factor",
                                             "scheduler", "forward", "backward", "method"});
  return speaks ? setting.value : name + "=" + setting.value;
}

/// An option counts as varying only among the runs that made the same choice.
Leaves varying_leaves(const Runs& runs) {
  Leaves leaves;
  std::map<Leaf, const Run*> first_with_choice;
  const auto add_differences = [&](const std::string& key, const Run& a, const Run& b) {
    const Written own = a.settings.get(key).as_labelled();
    const Written other = b.settings.get(key).as_labelled();
    if (own.value != other.value) return void(leaves.emplace(key, ""));
    for (const auto& [option, value] : own.options) {
      if (value != other.options.get(option)) leaves.emplace(key, option);
    }
  };
  for (const Run* run : runs) {
    for (const auto& [key, written] : run->settings) {
      if (!changes_the_run(key)) continue;
      const Run* peer = first_with_choice.try_emplace({key, run->name_of(key)}, run).first->second;
      add_differences(key, *run, *runs.front());
      add_differences(key, *run, *peer);
      add_differences(key, *peer, *run);
    }
  }
  return leaves;
}

std::string name_of(const Run& run, const std::function<bool(const Setting&)>& shown) {
  std::string label;
  std::string last_key;
  for (const Setting& setting : settings_of(run)) {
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
    return grouped(runs, [&](const Run& run) { return name_of(run, shown); }).size();
  };
  if (runs.front()->place) return;
  const std::size_t problems = count_problems();
  const std::vector<Setting> settings = settings_of(*runs.front());
  for (auto s = settings.rbegin(); s != settings.rend(); ++s) {
    if (s->key != "problem" || s->option.empty() || varying.erase({s->key, s->option}) == 0)
      continue;
    if (count_problems() < problems) varying.emplace(s->key, s->option);
  }
}

/// A label stands before its choice's options. One that all runs share shows if nothing else does.
void add_labels(Leaves& variants, const Runs& runs) {
  const Leaves differing = variants;
  for (const Run* run : runs) {
    for (const auto& [key, written] : run->settings) {
      // These three are named elsewhere.
      if (!written.has_label() || is_among(key, {"problem", "platform", "task"})) continue;
      if (differing.empty() || std::ranges::count(differing, key, &Leaf::first) > 0)
        variants.emplace(key, "");
    }
  }
}

void label_scenario(const Runs& runs, std::vector<Run>& all) {
  Leaves varying = varying_leaves(runs);
  drop_needless_problem_options(varying, runs);
  const auto names_problem = [&](const Setting& s) {
    const bool is_size = s.option == "size" && !s.of_label;
    return s.key == "problem" && (s.option.empty() || is_size || holds(varying, s));
  };
  // A setting that follows the problem, as in a list of cases, is a part of the problem's name.
  Leaves variants;
  for (const Group& same : grouped(runs, [&](auto& run) { return name_of(run, names_problem); })) {
    variants.merge(varying_leaves(same.runs));
  }
  add_labels(variants, runs);
  const bool mixes_clocks = grouped(runs, [](auto& r) { return r.clock; }).size() > 1;
  for (const Run* each : runs) {
    Run& run = all[each - all.data()];
    const std::string clock = mixes_clocks && run.is_measured() ? "measured" : "";
    const std::string axis = run.x_axis();
    const auto is_axis = [&](const Setting& s) {
      return axis == (s.option.empty() ? s.key : s.option) || axis == s.key + "." + s.option;
    };
    const auto of_problem = [&](const Setting& s) {
      return names_problem(s) || (holds(varying, s) && !holds(variants, s));
    };
    run.problem = name_of(run, of_problem);
    run.variant = listed({name_of(run, [&](auto& s) { return holds(variants, s); }), clock});
    run.panel = name_of(run, [&](auto& s) { return of_problem(s) && !is_axis(s); });
    run.curve =
        listed({name_of(run, [&](auto& s) { return holds(variants, s) && !is_axis(s); }), clock});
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

std::vector<std::span<const Group>> in_parts(const std::vector<Group>& groups, std::size_t most) {
  const std::size_t count = (groups.size() + most - 1) / most;
  std::vector<std::span<const Group>> parts;
  for (std::size_t k = 0; k < count; ++k) {
    parts.emplace_back(groups.data() + k * groups.size() / count,
                       groups.data() + (k + 1) * groups.size() / count);
  }
  return parts;
}

std::vector<Group> scenarios_of(const std::vector<Run>& runs) {
  Runs all;
  for (const Run& run : runs) all.push_back(&run);
  std::vector<Group> parts;
  std::vector<Group> files = grouped(all, [](auto& run) { return run.scenario.name; });
  sort_numbered(files, &Group::name);
  for (const Group& file : files) {
    const std::vector<Group> tasks =
        grouped(file.runs, [](auto& run) { return run.name_of("task"); });
    for (const Group& task : tasks) {
      parts.push_back({listed({file.name, tasks.size() > 1 ? task.name : ""}), task.runs});
    }
  }
  return parts;
}

double Run::figure(const std::string& expression) const {
  return figure_of(*this, expression).value_or(missing);
}

std::string Run::name_of(std::string_view key) const {
  return label_of(settings.get(key).as_labelled().value);
}

std::vector<Run> labelled(const std::vector<RunResult>& results) {
  std::vector<Run> runs;
  runs.reserve(results.size());
  for (const RunResult& result : results) runs.push_back({result});
  for (const Group& scenario : scenarios_of(runs)) label_scenario(scenario.runs, runs);
  return runs;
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

std::string part_text(std::size_t place, std::size_t parts) {
  return parts > 1 ? fmt::format("part {} of {}", place + 1, parts) : "";
}

std::string seed_text(const Run& run) {
  const std::string seed = run.setting("seed");
  return seed.empty() || seed == "0" ? "" : "seed " + seed;
}

std::string describe(const Run& run) {
  return listed({run.problem, run.variant, seed_text(run), nodes_text(run.nodes())});
}

}  // namespace sparsecube::report
