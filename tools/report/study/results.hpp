#pragma once

#include <array>
#include <filesystem>
#include <limits>
#include <map>
#include <string>
#include <vector>

namespace sparsecube::report {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// The leaves of a JSON object, by their keys joined with dots. Truth values are 0 and 1.
struct Fields {
  std::map<std::string, double> numbers;
  std::map<std::string, std::string> texts;

  /// Each gives `missing`, or no text, where the object has none.
  double number(const std::string& key) const;
  std::string text(const std::string& key) const;
};

/// A choice's name, or one of its options.
struct Setting {
  std::string key;
  std::string option;
  std::string value;

  bool operator==(const Setting&) const = default;
};

struct Run {
  int number = 0;
  int nodes = 1;
  bool ok = false;
  Fields fields;
  std::vector<Setting> settings;
  std::vector<std::string> phases;
  std::vector<std::string> warnings;
  std::vector<Fields> published;
  std::vector<Fields> network;
  std::vector<Fields> convergence;

  /// With the nodes and the seed, these two tell a run from the others of its scenario.
  std::string problem;
  std::string variant;
  /// Both, without the option that the scenario's x_axis names.
  std::string curve;

  std::string setting(const std::string& key) const;
  /// A figure by its key, or a sum of figures and quotients, as a published table's `measure`.
  double quantity(const std::string& keys) const;
  bool is_measured() const { return fields.text("clock") == "measured"; }
  bool is_unchecked() const { return fields.number("check.checked") == 0; }
  bool exceeds_memory() const { return fields.number("fits_memory") == 0; }
};

struct Contender {
  Fields fields;
  std::vector<std::array<double, 2>> profile;
};

/// What the report needs of results.json, which docs/results.md describes.
struct Results {
  std::string title;
  std::string version;
  std::vector<Run> runs;
  std::vector<Fields> agreement;
  Fields contest;
  std::vector<Contender> leaderboard;
};

/// Throws InputError if the file does not have the shape of results.
Results read_results(const std::filesystem::path& path);

}  // namespace sparsecube::report
