#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "sim/platform.hpp"
#include "tools/problems/problem.hpp"
#include "tools/study/key.hpp"
#include "tools/study/results/published.hpp"
#include "tools/study/scenario.hpp"
#include "tools/study/study_request.hpp"

namespace sparsecube {

/// One run, with everything that it needs read and checked.
struct PlannedRun {
  int number = 0;
  Json scenario;  ///< its name and title
  Json written;   ///< the settings as the results repeat them
  Json inputs;    ///< the checksum of each file
  Settings settings;
  std::shared_ptr<const Problem> problem;
  std::shared_ptr<const sim::Platform> platform;
  std::vector<PublishedFigure> published;
};

struct Plan {
  std::string name;
  std::string title;
  std::vector<PlannedRun> runs;  ///< those of this shard
  int runs_in_all = 0;
  std::string fingerprint;  ///< equal for the shards of one study
  std::vector<std::string> warnings;
};

/// The scenarios that the request names: files, folders of them, or shipped ones.
std::vector<Scenario> read_scenarios(const StudyRequest& request);

/// Reads each problem, platform and table once. Throws InputError if any run cannot be made.
Plan make_plan(const StudyRequest& request);

/// The number that `x_axis` names: a key, an option, or KEY.OPTION.
std::optional<double> x_value(const Settings& settings);

/// One choice with its options checked, completed and made absolute from `base`.
Choice settled_choice(const Key& key, const Json& written, const std::filesystem::path& base);

}  // namespace sparsecube
