#include "tools/cli/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <map>

#include "tools/common/resources.hpp"
#include "tools/common/text.hpp"
#include "tools/grade/lab.hpp"
#include "tools/problems/data_sets.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/limits.hpp"
#include "tools/reproduce/paper/paper.hpp"
#include "tools/scenario/plan.hpp"
#include "tools/scenario/vocabulary.hpp"

namespace sparsecube {
namespace {

std::string listed(int indent, const std::string& name, const std::string& summary) {
  return fmt::format("{:<23} {}\n", std::string(indent, ' ') + name, summary);
}

std::string listed_spec(int indent, const OptionSpec& spec) {
  std::string summary = spec.summary;
  if (!spec.allowed.empty()) summary += fmt::format(": {}", fmt::join(spec.allowed, ", "));
  if (spec.fallback) summary += " [" + label_of(plain_of(*spec.fallback, spec.type)) + "]";
  return listed(indent, spec.name, summary + (spec.required ? " [required]" : ""));
}

std::string listed_options(const std::vector<OptionSpec>& specs) {
  std::string lines;
  for (const OptionSpec& spec : specs) lines += listed_spec(6, spec);
  return lines;
}

/// All platforms take the same options, which are shown once.
std::string listed_key(const Key& key) {
  std::string lines = listed_spec(0, key.spec);
  if (!key.alternatives) return lines;
  std::vector<Alternative> rows = key.alternatives();
  if (key.file_options) rows.push_back({"FILE", "", key.file_options()});
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::string options = listed_options(rows[k].options);
    const bool all_share = key.spec.name == "platform";
    lines += listed(2, rows[k].name, rows[k].summary) +
             (all_share && k + 1 < rows.size() ? "" : options);
  }
  return lines;
}

std::string listed_papers() {
  std::string lines = "Papers, for `sparsecube reproduce NAME`\n";
  for (const std::string& name : reproduce::shipped_papers()) {
    lines += listed(2, name, reproduce::read_paper(name).cited_as);
  }
  return lines;
}

std::string listed_scenarios() {
  std::string lines = "Shipped scenarios, for `sparsecube run NAME`\n";
  for (const std::string& name : shipped_names("scenarios", ".json")) {
    const std::filesystem::path file = resource_folder() / "scenarios" / (name + ".json");
    lines += fmt::format("  {:<44} {}\n", name, parse_scenario(read_text(file), file).title);
  }
  return lines;
}

std::string listed_labs() {
  std::string lines = "Shipped labs, for `sparsecube grade NAME FOLDER`\n";
  for (const std::string& name : grade::shipped_labs()) {
    const std::filesystem::path file = resource_folder() / name / "lab.json";
    lines += listed(2, name, parse_scenario(read_text(file), file).title);
  }
  return lines;
}

std::string listed_data_sets() {
  std::string lines = "Data sets, for `sparsecube data fetch SET`\n";
  for (const DataSet& set : data_sets()) {
    lines += listed(2, set.name, fmt::format("{} ({} problems)", set.summary, set.problems));
  }
  return lines;
}

std::string listed_limits() {
  std::string lines = "Limits, for --limit NAME=VALUE\n";
  for (const Limit& one : limits()) {
    lines += listed(2, one.name, fmt::format("{} [{}]", one.summary, one.value));
  }
  return lines;
}

}  // namespace

void print_list(const std::string& topic) {
  std::vector<std::pair<std::string, std::function<std::string()>>> sections;
  for (const Key& key : all_keys()) {
    sections.emplace_back(key.spec.name, [key] { return listed_key(key); });
  }
  sections.emplace_back("papers", listed_papers);
  sections.emplace_back("scenarios", listed_scenarios);
  sections.emplace_back("labs", listed_labs);
  sections.emplace_back("data", listed_data_sets);
  sections.emplace_back("limits", listed_limits);
  std::string lines;
  std::vector<std::string> topics;
  for (const auto& [name, section] : sections) {
    topics.push_back(name);
    if (topic.empty() || topic == name || topic == name + "s") lines += section() + "\n";
  }
  if (lines.empty()) throw InputError("cannot list \"" + topic + "\"; " + suggest(topic, topics));
  fmt::print("{}", text::printable(lines));
}

void print_schema() { fmt::print("{}\n", scenario_schema()); }

void print_problem_size(const std::string& problem, const std::vector<std::string>& options,
                        const std::filesystem::path& data, bool as_json) {
  std::vector<std::string> overrides{"problem=" + problem};
  for (const std::string& option : options) {
    overrides.push_back(option.starts_with("problem.") || option.starts_with("seed=")
                            ? option
                            : "problem." + option);
  }
  const std::vector<Key> keys = all_keys();
  const Key& key = *std::find_if(keys.begin(), keys.end(),
                                 [](const Key& one) { return one.spec.name == "problem"; });
  for (const WrittenSettings& run : parse_scenario("{}", {}, overrides).runs) {
    const ProblemSize size =
        measure_problem(settled_choice(key, run.get("problem"), {}), {{}, data},
                        static_cast<Count>(number_of(run.get("seed").value).value_or(0)));
    if (as_json) {
      fmt::print("{{\"rows\": {}, \"columns\": {}, \"nonzeros\": {}}}\n", size.rows, size.columns,
                 size.nonzeros);
    } else {
      fmt::print("{}: {} rows, {} columns, {} nonzeros\n",
                 text::printable(label_of(run.get("problem"))), size.rows, size.columns,
                 size.nonzeros);
    }
  }
}

}  // namespace sparsecube
