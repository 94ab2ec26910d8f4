#include "tools/scenario/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "sim/simgrid/survey.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/limits.hpp"
#include "tools/scenario/platform_key.hpp"
#include "tools/scenario/plausible.hpp"
#include "tools/scenario/vocabulary.hpp"

namespace sparsecube {
namespace {
namespace fs = std::filesystem;

constexpr int usual_nodes = 16;

fs::path absolute_from(const fs::path& base, const fs::path& path) {
  return fs::current_path() / base / path;
}

/// Turns a scenario's runs into planned ones, and keeps what they share.
class Planner {
 public:
  explicit Planner(const StudyRequest& request) : request_(request) {}

  PlannedRun plan(const Scenario& scenario, const WrittenSettings& given) {
    PlannedRun run{.scenario = {scenario.name, scenario.title}, .problem = no_problem_};
    const Task& task = tasks().at(label_of(given.get("task").value));
    const auto seed = static_cast<Count>(number_of(given.get("seed").value).value_or(0));
    for (const Key& key : keys_of(task)) {
      const std::string& name = key.spec.name;
      if (!key.applies_to(run.written)) continue;
      if (!given.has(name) && !key.spec.fallback && !key.default_for && name != "nodes") continue;
      const Written& value = run.written[name] =
          given.has(name) ? given.get(name) : Written{default_of(key, task, run)};
      fs::path base = scenario.overridden.contains(name) ? "" : scenario.file.parent_path();
      if (!request_.arrays.empty() && label_of(value).starts_with('<')) base = request_.arrays;
      settle(key, value, base, run);
      if (name == "problem") run.problem = problem(run, task, base, seed);
      if (name == "platform") run.platform = platform(run, base);
      if (name == "published") published_file_ = base / run.settings.choice(name).name;
    }
    require_possible(run, task);
    run.plausible = plausible_machines(run);
    if (run.settings.has("published")) {
      run.inputs["published"] = checksum(published_file_);
      run.published = table().figures_for(run.settings, run.platform->note("fit.rows"));
    }
    return run;
  }

 private:
  bool is_simulated() const { return request_.most_nodes == 0; }

  /// If only one node has routes, the user is told of the missing one.
  int default_nodes(const sim::Platform& platform) const {
    if (!is_simulated()) return std::min(request_.most_nodes, platform.machine().nodes);
    const int wanted = std::min(usual_nodes, platform.machine().nodes);
    const int joined = sim::nodes_with_routes(platform, wanted);
    return joined > 1 ? joined : wanted;
  }

  Plain default_of(const Key& key, const Task& task, const PlannedRun& run) const {
    if (key.spec.name == "nodes") return Count{default_nodes(*run.platform)};
    if (key.default_for) {
      const Problem* problem = task.needs_problem ? run.problem.get() : nullptr;
      return plain_of(key.default_for(run.settings, problem), key.spec.type);
    }
    return plain_of(*key.spec.fallback, key.spec.type);
  }

  void settle(const Key& key, const Written& value, const fs::path& base, PlannedRun& run) {
    const std::string& name = key.spec.name;
    if (key.alternatives) {
      const Choice& choice = run.settings.choices[name] = settled_choice(key, value, base);
      for (const OptionSpec& spec :
           options_of(key, choice.name).value_or(std::vector<OptionSpec>())) {
        if (spec.type != OptionType::path || !choice.options.has(spec.name)) continue;
        run.inputs[name + "." + spec.name] = checksum(choice.options.text(spec.name));
      }
      if (choice.options.has("command")) admit_command(name, choice.options, run);
    } else if (key.spec.type == OptionType::path) {
      run.settings.values.set(name, absolute_from(base, label_of(value)).string());
      run.inputs[name] = checksum(run.settings.values.text(name));
    } else {
      run.settings.values.set(name, option_value(value.value));
    }
  }

  void admit_command(const std::string& key, const Options& options, PlannedRun& run) {
    if (!request_.allow_external) {
      throw InputError(
          fmt::format(R"("{}" would start the command {}; if you trust it, add --allow-external)",
                      key, scenario_text(options.texts("command"))));
    }
    for (const std::string& word : options.texts("command")) {
      std::error_code absent;
      const fs::path file = fs::path(options.text("folder")) / word;
      if (fs::is_regular_file(file, absent))
        run.inputs[fmt::format("{}.command {}", key, word)] = checksum(file);
    }
  }

  const std::string& checksum(const fs::path& file) {
    std::string& known = checksums_[file];
    if (!known.empty()) return known;
    if (fs::is_regular_file(file)) {
      require_within_limit("file_bytes", 1.0 * fs::file_size(file), file.string() + ": the size");
    } else if (fs::exists(file)) {
      throw InputError(file.string() + " is not a plain file; name one");
    }
    return known = file_sha256(file);
  }

  std::shared_ptr<const Problem> problem(PlannedRun& run, const Task& task, const fs::path& base,
                                         Count seed) {
    const Choice& choice = run.settings.choice("problem");
    const bool generated = generators().find(choice.name) != nullptr;
    std::shared_ptr<Problem>& known = problems_[fmt::format("{}\n{}\n{}", run.text_of({"problem"}),
                                                            base.string(), generated ? seed : 0)];
    if (!known)
      known = std::make_shared<Problem>(load_problem(choice, {base, request_.data}, seed));
    if (known->implicit && !known->program && !task.takes_implicit_programs) {
      known->program = known->implicit->expand();
    }
    for (std::string& warning : known->warnings) {
      const std::string folder = request_.arrays / "<";
      if (warning.starts_with(folder)) warning.erase(0, folder.size() - 1);
    }
    if (!known->checksum.empty()) run.inputs["problem"] = known->checksum;
    return known;
  }

  std::shared_ptr<const sim::Platform> platform(PlannedRun& run, const fs::path& base) {
    const Choice& choice = run.settings.choice("platform");
    auto& [known, sum] = platforms_[run.text_of({"platform"}) + base.string()];
    if (!known) {
      const fs::path file = platform_file(choice.name, base);
      known =
          std::make_shared<sim::Platform>(read_text(file), file, platform_changes(choice.options));
      sum = checksum(file);
    }
    run.inputs["platform"] = sum;
    return known;
  }

  std::shared_ptr<const PlausibleMachines> plausible_machines(const PlannedRun& run) {
    const Options& values = run.settings.values;
    const auto count =
        values.has("uncertainty") ? static_cast<int>(values.integer("uncertainty")) : 0;
    if (count == 0) return nullptr;
    if (machines_ > 0 && machines_ != count) {
      throw InputError(
          R"(all runs of a study share its plausible machines; give one "uncertainty")");
    }
    machines_ = count;
    require_within_limit("runs", repeats_ += count, R"(the number of repeats for "uncertainty")");
    auto& known = plausible_[run.platform.get()];
    if (!known) known = std::make_shared<PlausibleMachines>(*run.platform, count);
    return known;
  }

  const PublishedTable& table() {
    if (!tables_.contains(published_file_)) {
      tables_.try_emplace(published_file_, read_text(published_file_), published_file_);
    }
    return tables_.at(published_file_);
  }

  void require_possible(const PlannedRun& run, const Task& task) const {
    const Settings& settings = run.settings;
    const int nodes = settings.nodes();
    require_within_limit("nodes", nodes, "\"nodes\"");
    if (request_.most_nodes > 0 && nodes > request_.most_nodes) {
      throw InputError(fmt::format(R"("nodes" is {}, and there are {} processes; start more)",
                                   nodes, request_.most_nodes));
    }
    if (const int available = run.platform->machine().nodes; nodes > available) {
      throw InputError(fmt::format(
          R"("nodes" is {}, and {} has {}; ask for fewer{})", nodes,
          settings.choice("platform").name, available,
          run.platform->is_resizable() ? R"(, or give the platform a larger "dimension")" : ""));
    }
    if (is_simulated()) sim::require_routes(*run.platform, nodes);
    std::string reason = settings.has("factor") ? objection_to(settings.stages(), nodes) : "";
    if (reason.empty() && task.objection) reason = task.objection(settings, *run.problem);
    if (!reason.empty()) throw InputError(reason);
    if (settings.has("x_axis") && !x_value(settings)) {
      throw InputError(
          fmt::format(R"("x_axis" is "{}", but no key or option of that name is a number)",
                      settings.values.text("x_axis")));
    }
  }

  const StudyRequest& request_;
  const std::shared_ptr<const Problem> no_problem_ = std::make_shared<Problem>();
  fs::path published_file_;
  std::map<fs::path, std::string> checksums_;
  std::map<std::string, std::shared_ptr<Problem>> problems_;
  std::map<std::string, std::pair<std::shared_ptr<sim::Platform>, std::string>> platforms_;
  std::map<fs::path, PublishedTable> tables_;
  std::map<const sim::Platform*, std::shared_ptr<const PlausibleMachines>> plausible_;
  int machines_ = 0;
  double repeats_ = 0;
};

bool meets_no_published_row(std::span<const PlannedRun> runs) {
  return std::ranges::any_of(runs, [](const auto& run) { return run.settings.has("published"); }) &&
         std::ranges::all_of(runs, [](const auto& run) { return run.published.empty(); });
}

/// A mapping or schedule from a file fits just one ordering, and its opponents must have the same.
void settle_ties(const Scenario& scenario, std::span<PlannedRun> runs,
                 std::vector<std::string>& warnings) {
  const bool has_file = std::ranges::any_of(scenario.runs, [](const WrittenSettings& run) {
    return label_of(run.get("mapping").value) == "file" ||
           label_of(run.get("scheduler").value) == "file";
  });
  std::set<std::string> said;
  for (PlannedRun& run : runs) {
    if (!run.plausible) continue;
    run.draws_ties = !has_file;
    if (has_file)
      said.insert(R"("uncertainty" keeps the ordering, which the file of owners is for)");
    if (const Settings& own = run.settings; own.has("scheduler") &&
                                            own.choice("scheduler").name == "file" &&
                                            own.choice("factor").options.integer("tile") == 0) {
      throw InputError(R"(a schedule's file fits one graph, and under "uncertainty" each machine )"
                       R"(would choose its own tiles; give the factor a "tile")");
    }
    if (!run.plausible->factors.empty()) continue;
    said.insert(
        fmt::format(R"({} has no property "range.NAME", so "uncertainty" keeps its constants)",
                    run.settings.choice("platform").name));
  }
  warnings.insert(warnings.end(), said.begin(), said.end());
}

Plan named_after(const std::vector<Scenario>& scenarios) {
  const Scenario& first = scenarios.front();
  if (scenarios.size() == 1) return {first.name, first.title};
  const fs::path folder = fs::absolute(first.file).lexically_normal().parent_path().filename();
  const std::string name = folder.empty() ? "study" : folder;
  return {name, name};
}

}  // namespace

std::string PlannedRun::text_of(const std::vector<std::string>& keys) const {
  WrittenSettings part;
  for (const std::string& key : keys) part[key] = written.get(key);
  return scenario_text(part);
}

std::optional<double> x_value(const Settings& settings) {
  const std::string& wanted = settings.values.text("x_axis");
  std::optional<double> found;
  const auto look_in = [&](const Options& options, const std::string& prefix) {
    for (const auto& [name, value] : options.values()) {
      const double* number = std::get_if<double>(&value);
      if (!found && number && (name == wanted || prefix + name == wanted)) found = *number;
    }
  };
  look_in(settings.values, "");
  for (const auto& [key, choice] : settings.choices) look_in(choice.options, key + ".");
  return found;
}

Choice settled_choice(const Key& key, const Written& written, const fs::path& base) {
  Choice choice{label_of(written.value)};
  const std::optional<std::vector<OptionSpec>> specs = options_of(key, choice.name);
  if (!specs) throw InputError(fmt::format(R"(unknown {} "{}")", key.spec.name, choice.name));
  for (const OptionSpec& spec : *specs) {
    if (!written.options.has(spec.name)) {
      if (!spec.required) continue;
      throw InputError(fmt::format(
          R"("{0}": "{1}" needs its option; write {{"name": "{1}", "{2}": ...}}, or --set {0}.{2}=...)",
          key.spec.name, choice.name, spec.name));
    }
    const Plain value = written.options.get(spec.name);
    choice.options.set(spec.name, spec.type == OptionType::path
                                      ? absolute_from(base, label_of(value)).string()
                                      : option_value(value));
    if (spec.name == "command") choice.options.set("folder", absolute_from(base, ".").string());
  }
  choice.options = choice.options.with_defaults(*specs);
  return choice;
}

Plan plan_study(const StudyRequest& request) {
  return plan_scenarios(read_scenarios(request), request);
}

Plan plan_scenarios(const std::vector<Scenario>& scenarios, const StudyRequest& request) {
  Plan plan = named_after(scenarios);
  std::string everything;
  for (const Scenario& scenario : scenarios) {
    std::vector<std::string> runs;
    for (const WrittenSettings& run : scenario.runs) runs.push_back(scenario_text(run));
    everything += fmt::format("{}[{}]", scenario.name, fmt::join(runs, ","));
    plan.runs_in_all += length(scenario.runs);
    plan.warnings.insert(plan.warnings.end(), scenario.warnings.begin(), scenario.warnings.end());
  }
  require_within_limit("runs", plan.runs_in_all, "the number of runs");
  plan.fingerprint = sha256(everything);

  Planner planner(request);
  int number = 0;
  for (const Scenario& scenario : scenarios) {
    const std::size_t first = plan.runs.size();
    for (const WrittenSettings& given : scenario.runs) {
      if (number++ % request.shard.count != request.shard.index - 1) continue;
      try {
        plan.runs.push_back(planner.plan(scenario, given));
      } catch (const InputError& error) {
        throw InputError((scenario.file.empty() ? "" : scenario.file.string() + ": ") +
                         error.what());
      }
      plan.runs.back().number = number;
    }
    settle_ties(scenario, std::span(plan.runs).subspan(first), plan.warnings);
    if (request.shard.count == 1 && meets_no_published_row(std::span(plan.runs).subspan(first))) {
      plan.warnings.push_back(scenario.name + R"(: no row of "published" belongs to any run)");
    }
  }
  return plan;
}

}  // namespace sparsecube
