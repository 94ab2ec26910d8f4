#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sparsecube {

/// Every `count`-th run of a study, from the run `index`, which counts from 1.
struct Shard {
  int index = 1;
  int count = 1;
};

/// Which runs the user asks for.
struct StudyRequest {
  std::vector<std::string> scenarios;
  std::vector<std::string> overrides;
  std::filesystem::path data;
  bool allow_external = false;
  Shard shard;
  int most_nodes = 0;  ///< the back end's limit, or zero
};

/// How to make them.
struct SweepOptions {
  std::filesystem::path out;  ///< empty for results/ and the study's name
  int jobs = 0;               ///< zero for all cores
  double timeout = 0;         ///< in seconds on the host; zero for none
  bool resume = false;
  bool quiet = false;
  bool report = true;
};

}  // namespace sparsecube
