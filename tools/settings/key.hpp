#pragma once

#include <functional>
#include <string>
#include <vector>

#include "algorithms/registry.hpp"
#include "tools/settings/settings.hpp"
#include "tools/settings/written.hpp"

namespace sparsecube {

struct Problem;

/// One of the names that a key accepts.
struct Alternative {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
};

/// A key of a scenario. The parser, the schema and `list` are all derived from these.
struct Key {
  /// The name and summary, and for a plain value its type, default and range. A key that names
  /// something has the type text.
  OptionSpec spec;
  /// Set if the key names something.
  std::function<std::vector<Alternative>()> alternatives;
  /// Replaces the spec's default by one that depends on the keys before it or on the problem, which
  /// is null if the task has none.
  std::function<OptionValue(const Settings&, const Problem*)> default_for;
  /// Set if any other name is a file, which takes these options.
  std::function<std::vector<OptionSpec>()> file_options;
  /// Where the name stands when a choice is written as an object.
  std::string name_key = "name";
  /// Set if only those runs have the key in which an earlier key names that choice.
  std::string needed_key{}, needed_choice{};

  bool applies_to(const WrittenSettings& run) const {
    return needed_key.empty() || label_of(run.get(needed_key).value) == needed_choice;
  }
};

/// A key that names a row of a table.
template <class Row>
Key choice_key(std::string name, std::string summary, std::string fallback,
               Registry<Row>& (*table)()) {
  return {{std::move(name), OptionType::text, std::move(summary), std::move(fallback)}, [table] {
            std::vector<Alternative> all;
            for (const Row& row : table()) all.push_back({row.name, row.summary, row.options});
            return all;
          }};
}

}  // namespace sparsecube
