#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "tools/settings/written.hpp"

namespace sparsecube {

inline constexpr int scenario_format = 1;

/// A scenario with its sweeps multiplied out.
struct Scenario {
  std::string name;
  std::string title;
  std::filesystem::path file;  ///< empty if the command line is all there is
  /// For each run, the task and one value for each key that was given.
  std::vector<WrittenSettings> runs;
  /// The keys that the command line replaced, whose paths start at the current folder.
  std::set<std::string> overridden;
  std::vector<std::string> warnings;
};

/// Checks all keys, names and values, but opens none of the files that they name. Each override is
/// KEY=VALUE or KEY.OPTION=VALUE. Throws InputError.
Scenario parse_scenario(std::string_view text, const std::filesystem::path& file,
                        const std::vector<std::string>& overrides = {});

/// The JSON Schema of what `parse_scenario` accepts.
std::string scenario_schema();

}  // namespace sparsecube
