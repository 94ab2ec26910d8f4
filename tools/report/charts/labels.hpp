#pragma once

#include <functional>
#include <initializer_list>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "tools/records/study_result.hpp"

namespace sparsecube::report {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// A run, with the names that the report gives it.
struct Run : RunResult {
  /// With the nodes and the seed, these two tell a run from the others of its scenario.
  std::string problem;
  std::string variant;
  /// The same two, without the option that the scenario's x_axis names.
  std::string panel, curve;

  /// What `figure_of` gives, or `missing`.
  double figure(const std::string& expression) const;
  /// The label of its choice for a key, or else the name.
  std::string name_of(std::string_view key) const;
  std::string x_axis() const { return place ? place->x : ""; }
};

using Runs = std::vector<const Run*>;

struct Group {
  std::string name;
  Runs runs;
};

/// The runs by their key, in the order in which the keys first appear.
std::vector<Group> grouped(const Runs& runs, const std::function<std::string(const Run&)>& key);
Runs those_of(const Runs& runs, const std::function<bool(const Run&)>& wanted);
/// Cuts the groups into the fewest parts of at most `most`, which are about equally large.
std::vector<std::span<const Group>> in_parts(const std::vector<Group>& groups, std::size_t most);
/// A scenario with several tasks counts as one for each.
std::vector<Group> scenarios_of(const std::vector<Run>& runs);

/// Names each run by the settings in which it differs from the others of its scenario.
std::vector<Run> labelled(const std::vector<RunResult>& results);

/// The parts that are not empty, with commas between them.
std::string listed(std::initializer_list<std::string> parts);
std::string nodes_text(int nodes);
std::string part_text(std::size_t place, std::size_t parts);
std::string seed_text(const Run& run);
/// Such as "grid2d size=31, fan-in, 8 nodes".
std::string describe(const Run& run);

}  // namespace sparsecube::report
