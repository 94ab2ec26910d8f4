#include "tools/scenario/vocabulary.hpp"

#include <algorithm>

#include "tools/scenario/platform_key.hpp"

namespace sparsecube {
namespace {

Key task_key() {
  return {{"task", OptionType::text, "What to compute", std::string("cholesky")}, [] {
            std::vector<Alternative> all;
            for (const Task& task : tasks()) all.push_back({task.name, task.summary});
            return all;
          }};
}

Key problem_key() {
  Key key = choice_key("problem", "A generator, a file, or SET/NAME of a data set", "", generators);
  key.spec.fallback.reset();
  key.spec.required = true;
  key.file_options = problem_file_options;
  return key;
}

Key published_key() {
  return {
      .spec = {"published", OptionType::text, "A CSV file of published figures to compare with"},
      .alternatives = [] { return std::vector<Alternative>(); },
      .file_options =
          [] {
            return std::vector<OptionSpec>{
                {"table", OptionType::text, "Only the rows of this table"},
                {"algorithm", OptionType::text, "Only the rows of this algorithm"},
                {"ordering", OptionType::text,
                 "Only the rows of this ordering, as the file names it"},
                {"problem", OptionType::text, "The problem's name in the file, if another"},
                {"measure", OptionType::text,
                 "What the column `seconds` timed, such as phases.factor.time"}};
          },
      .name_key = "file"};
}

std::vector<Key> closing_keys(const Task& task) {
  return {
      {{"align_phases", OptionType::flag, "Start each phase on all nodes at one instant",
        task.aligns_phases}},
      {{"trace", OptionType::flag, "Record all work and messages for the report", false}},
      {{.name = "save",
        .type = OptionType::texts,
        .summary = "What to write into the run's folder",
        .allowed = {"solution", "factor", "permutation", "mapping", "tree", "schedule",
                    "task-graph", "graphviz", "wfformat"}}},
      published_key(),
      {{"x_axis", OptionType::text, "Draw the runs against this key or option, not the nodes"}},
      {{"uncertainty",
        OptionType::integer,
        "Time each run again on this many plausible machines, for error bars",
        {},
        0,
        1000}},
      {{"seed", OptionType::integer,
        "For generators, an ordering's ties, and the nodes' speeds and noise", 0.0, 0, 0x1p53}},
      {{"nodes",
        OptionType::integer,
        "How many nodes; by default 16, or all of a smaller machine",
        {},
        1,
        1 << 30}},
  };
}

}  // namespace

std::vector<Key> keys_of(const Task& task) {
  std::vector<Key> keys{task_key()};
  if (task.needs_problem) keys.push_back(problem_key());
  keys.push_back(platform_key());
  keys.insert(keys.end(), task.keys.begin(), task.keys.end());
  for (Key& key : closing_keys(task)) keys.push_back(std::move(key));
  return keys;
}

std::vector<Key> all_keys() {
  std::vector<Key> all;
  for (const Task& task : tasks()) {
    for (Key& key : keys_of(task)) {
      const auto same = [&](const Key& known) { return known.spec.name == key.spec.name; };
      if (std::ranges::none_of(all, same)) all.push_back(std::move(key));
    }
  }
  return all;
}

std::optional<std::vector<OptionSpec>> options_of(const Key& key, const std::string& name) {
  for (Alternative& alternative : key.alternatives()) {
    if (alternative.name == name) return std::move(alternative.options);
  }
  if (key.file_options) return key.file_options();
  return {};
}

}  // namespace sparsecube
