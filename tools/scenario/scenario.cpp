#include "tools/scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "tools/common/json.hpp"
#include "tools/common/text.hpp"
#include "tools/problems/limits.hpp"
#include "tools/scenario/values.hpp"
#include "tools/scenario/vocabulary.hpp"
#include "tools/settings/written_json.hpp"

namespace sparsecube {
namespace {

/// For each key, the values that it sweeps over.
using Sweeps = std::map<std::string, std::vector<Written>>;

/// `--set KEY.OPTION=TEXT`, which changes every choice of that key that has the option.
struct OptionOverride {
  const Key* key = nullptr;
  std::string option;
  std::string text;
  std::string where;
  std::vector<std::string> offered;  ///< the options of the choices that it has met
  bool used = false;
};

class ScenarioParser {
 public:
  explicit ScenarioParser(const std::filesystem::path& file)
      : source_(file.empty() ? "the command line" : file.string()) {
    scenario_.file = file;
    scenario_.title = scenario_.name = file.empty() ? "study" : file.stem().string();
  }

  Scenario parse(std::string_view text, const std::vector<std::string>& overrides) {
    Json document = with_lower_keys(parse_json(text, source_), source_);
    read_heading(document);
    const Json cases = document.value("cases", Json::array({Json::object()}));
    if (!cases.is_array() || cases.empty()) {
      throw InputError(source_ + R"(: "cases" must be a list of objects, each with some keys)");
    }
    document.erase("cases");
    const Sweeps top = read_keys(document, source_, {"format", "title", "description", "cases"});
    for (const std::string& assignment : overrides) read_override(assignment);

    std::vector<Sweeps> all;
    double count = 0;
    for (std::size_t k = 0; k < cases.size(); ++k) {
      const std::string where = fmt::format("{}, case {}", source_, k + 1);
      all.push_back(merged(top, read_keys(with_lower_keys(cases[k], where), where, {})));
      count += combinations(all.back());
      require_within_limit("runs", count, source_ + ": the number of runs");
    }
    for (const Sweeps& sweeps : all) add_runs(sweeps);
    require_all_used();
    group_by_problem();
    return std::move(scenario_);
  }

 private:
  static Json with_lower_keys(const Json& given, const std::string& where) {
    if (!given.is_object()) {
      throw InputError(where + R"( must be a JSON object, such as {"problem": "a.mtx"})");
    }
    Json lower = Json::object();
    for (const auto& [key, value] : given.items()) {
      if (!lower.emplace(text::lowered(key), Json(value)).second) {
        throw InputError(fmt::format(R"({}: the key "{}" comes twice; keep one)", where, key));
      }
    }
    return lower;
  }

  void read_heading(Json& document) {
    if (document.value("format", Json(scenario_format)) != scenario_format) {
      throw InputError(fmt::format(
          R"({}: "format" is {:.40}, and this version reads format {}; correct it, or upgrade)",
          source_, json_text(document["format"]), scenario_format));
    }
    document.erase("format");
    document.erase("lab");  // Only `grade` reads it.
    for (const std::string key : {"title", "description", "$schema"}) {
      if (!document.contains(key)) continue;
      if (!document[key].is_string()) {
        throw InputError(fmt::format(R"({}: "{}" must be text in quotes)", source_, key));
      }
      if (key == "title") scenario_.title = document[key];
      document.erase(key);
    }
  }

  const Key& key_named(const std::string& name, const std::string& where,
                       std::vector<std::string> known) const {
    for (const Key& key : keys_) {
      if (key.spec.name == name) return key;
      known.push_back(key.spec.name);
    }
    for (const Key& key : keys_) {
      if (!key.alternatives) continue;
      for (const Alternative& alternative : key.alternatives()) {
        if (std::ranges::count(alternative.options, name, &OptionSpec::name) == 0) continue;
        throw InputError(fmt::format(
            R"({0}: "{1}" is no key but an option; write "{2}": {{"name": "{3}", "{1}": ...}}, )"
            "or --set {2}.{1}=...",
            where, name, key.spec.name, alternative.name));
      }
    }
    throw InputError(fmt::format(R"({}: unknown key "{}"; {})", where, name, suggest(name, known)));
  }

  Sweeps read_keys(const Json& given, const std::string& where,
                   const std::vector<std::string>& other_keys) const {
    Sweeps sweeps;
    for (const auto& [name, value] : given.items()) {
      const std::string place = fmt::format(R"({}: "{}")", where, name);
      sweeps[name] = sweep_of(key_named(name, where, other_keys), value, place);
    }
    return sweeps;
  }

  void read_override(const std::string& assignment) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) {
      throw InputError("--set " + assignment + ": write KEY=VALUE, such as nodes=1,2,4");
    }
    const std::string path = text::lowered(text::trimmed(assignment.substr(0, equals)));
    const std::string value = assignment.substr(equals + 1);
    const std::string where = "--set " + path;
    if (path == "title") {
      scenario_.title = value;
      return;
    }
    const std::size_t dot = path.find('.');
    const Key& key = key_named(path.substr(0, dot), "--set", {"title"});
    if (dot == std::string::npos || (key.alternatives && path.substr(dot + 1) == key.name_key)) {
      overrides_[key.spec.name] =
          sweep_of(key, value_from_text(key.spec.type, value, where), where);
      scenario_.overridden.insert(key.spec.name);
    } else if (key.alternatives) {
      option_overrides_.push_back({&key, path.substr(dot + 1), value, where});
    } else {
      throw InputError(fmt::format(R"({}: "{}" takes no options)", where, key.spec.name));
    }
  }

  static void apply(OptionOverride& change, Sweeps& sweeps) {
    const Key& key = *change.key;
    if (!sweeps.contains(key.spec.name)) {
      if (!key.spec.fallback) return;
      sweeps[key.spec.name].push_back({plain_of(*key.spec.fallback, key.spec.type)});
    }
    Json choices = Json::array();
    for (const Written& written : sweeps[key.spec.name]) {
      Json& choice = choices.emplace_back(json_of(written));
      const std::string name = label_of(written.value);
      if (change.option == "label") {
        if (!choice.is_object()) choice = Json{{key.name_key, name}};
        choice["label"] = change.text;
        change.used = true;
      }
      for (const OptionSpec& spec : options_of(key, name).value_or(std::vector<OptionSpec>())) {
        change.offered.push_back(spec.name);
        if (spec.name != change.option) continue;
        if (!choice.is_object()) choice = Json{{key.name_key, name}};
        choice[spec.name] = spec.type == OptionType::path && !change.text.empty()
                                ? Json(std::filesystem::absolute(change.text))
                                : value_from_text(spec.type, change.text, change.where);
        change.used = true;
      }
    }
    sweeps[key.spec.name] = sweep_of(key, choices, "--set " + key.spec.name);
  }

  Sweeps merged(Sweeps sweeps, const Sweeps& one_case) {
    for (const auto& [name, values] : one_case) sweeps[name] = values;
    for (const auto& [name, values] : overrides_) sweeps[name] = values;
    for (OptionOverride& change : option_overrides_) apply(change, sweeps);
    sweeps.try_emplace("task", 1, Written{tasks().begin()->name});
    return sweeps;
  }

  static double combinations(const Sweeps& sweeps) {
    double count = 1;
    for (const auto& [name, values] : sweeps) count *= static_cast<double>(values.size());
    return count;
  }

  void add_runs(const Sweeps& sweeps) {
    for (const auto& [name, values] : sweeps) given_.insert(name);
    for (const Written& task : sweeps.at("task")) {
      std::vector<WrittenSettings> runs(1, WrittenSettings{{"task", task}});
      for (const Key& key : keys_of(tasks().at(label_of(task.value)))) {
        const auto sweep = sweeps.find(key.spec.name);
        used_.insert(key.spec.name);
        if (sweep == sweeps.end() && key.spec.required) {
          throw InputError(fmt::format(R"({0}: "{1}" is missing; add that key, or --set {1}=...)",
                                       source_, key.spec.name));
        }
        if (sweep != sweeps.end() && key.spec.name != "task") runs = extended(runs, key, *sweep);
      }
      for (WrittenSettings& run : runs) {
        if (seen_.insert(scenario_text(run)).second) scenario_.runs.push_back(std::move(run));
      }
    }
  }

  static std::vector<WrittenSettings> extended(const std::vector<WrittenSettings>& runs,
                                               const Key& key, const Sweeps::value_type& sweep) {
    std::vector<WrittenSettings> longer;
    for (const WrittenSettings& run : runs) {
      if (!key.applies_to(run)) {
        longer.push_back(run);
        continue;
      }
      for (const Written& value : sweep.second) longer.emplace_back(run)[sweep.first] = value;
    }
    return longer;
  }

  void require_all_used() {
    for (const OptionOverride& change : option_overrides_) {
      if (change.used) continue;
      throw InputError(fmt::format(
          R"({}: no {} of {} has the option "{}"; {})", change.where, change.key->spec.name,
          source_, change.option,
          change.offered.empty() ? "choose one that has" : suggest(change.option, change.offered)));
    }
    for (const Key& key : keys_) {
      const std::string& name = key.spec.name;
      if (key.needed_key.empty() || !given_.contains(name) || !used_.contains(name)) continue;
      if (std::ranges::any_of(scenario_.runs, [&](auto& run) { return run.has(name); })) continue;
      throw InputError(fmt::format(R"({0}: "{1}" needs "{2}": "{3}"; add that, or --set {2}={3})",
                                   source_, name, key.needed_key, key.needed_choice));
    }
    for (const std::string& name : given_) {
      if (used_.contains(name)) continue;
      scenario_.warnings.push_back(
          fmt::format(R"({}: "{}" is ignored, since it is a key of another task)", source_, name));
    }
  }

  void group_by_problem() {
    std::map<std::string, std::size_t> place;
    std::vector<std::vector<WrittenSettings>> groups;
    for (WrittenSettings& run : scenario_.runs) {
      const auto [found, is_new] =
          place.try_emplace(scenario_text({{"problem", run.get("problem")}}), groups.size());
      (is_new ? groups.emplace_back() : groups[found->second]).push_back(std::move(run));
    }
    scenario_.runs.clear();
    for (std::vector<WrittenSettings>& group : groups) {
      std::ranges::move(group, std::back_inserter(scenario_.runs));
    }
  }

  const std::string source_;
  const std::vector<Key> keys_ = all_keys();
  Scenario scenario_;
  Sweeps overrides_;
  std::vector<OptionOverride> option_overrides_;
  std::set<std::string> given_, used_, seen_;
};

}  // namespace

Scenario parse_scenario(std::string_view text, const std::filesystem::path& file,
                        const std::vector<std::string>& overrides) {
  return ScenarioParser(file).parse(text, overrides);
}

}  // namespace sparsecube
