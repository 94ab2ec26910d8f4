#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "sim/platform.hpp"
#include "tools/problems/problem.hpp"
#include "tools/scenario/published.hpp"
#include "tools/scenario/scenario.hpp"
#include "tools/settings/key.hpp"

namespace sparsecube {

/// Every `count`-th run of a study, from the run `index`, which counts from 1.
struct Shard {
  int index = 1;
  int count = 1;
};

/// Which runs the user asks for.
struct StudyRequest {
  std::vector<std::string> scenarios;  ///< files, folders of them, or shipped ones
  std::vector<std::string> overrides;  ///< as after --set
  std::filesystem::path data;
  bool allow_external = false;
  Shard shard;
  int most_nodes = 0;           ///< the back end's limit, or zero
  std::string document = "{}";  ///< the scenario, if none is named
  /// Where a caller has put its arrays, as files with names such as <matrix>.
  std::filesystem::path arrays;
};

struct PlausibleMachines;

/// One run, with everything that it needs read and checked.
struct PlannedRun {
  int number = 0;
  ScenarioName scenario;
  WrittenSettings written;    ///< the settings as the results repeat them
  Named<std::string> inputs;  ///< the checksum of each file
  Settings settings;
  std::shared_ptr<const Problem> problem;
  std::shared_ptr<const sim::Platform> platform;
  std::vector<PublishedFigure> published;
  std::shared_ptr<const PlausibleMachines> plausible;  ///< null without `uncertainty`
  bool draws_ties = true;  ///< whether those also break the ordering's ties differently

  /// A text that is equal for the runs that set these keys alike.
  std::string text_of(const std::vector<std::string>& keys) const;
};

struct Plan {
  std::string name;
  std::string title;
  std::vector<PlannedRun> runs;  ///< those of this shard
  int runs_in_all = 0;
  std::string fingerprint;  ///< equal for the shards of one study
  std::vector<std::string> warnings;
};

std::vector<Scenario> read_scenarios(const StudyRequest& request);

/// Reads each problem, platform and table once. Throws InputError if any run cannot be made.
Plan plan_study(const StudyRequest& request);
/// The same for these scenarios, of which there is at least one, in place of the request's.
Plan plan_scenarios(const std::vector<Scenario>& scenarios, const StudyRequest& request);

/// The number that `x_axis` names: a key, an option, or KEY.OPTION.
std::optional<double> x_value(const Settings& settings);

/// One choice with its options checked, completed and made absolute from `base`.
Choice settled_choice(const Key& key, const Written& written, const std::filesystem::path& base);

}  // namespace sparsecube
