#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace sparsecube {

struct DataSet {
  std::string name;
  std::string summary;
  int problems = 0;
};

std::vector<DataSet> data_sets();

/// Where `data fetch` puts problem sets: sparsecube/data under XDG_CACHE_HOME or ~/.cache.
std::filesystem::path data_cache();

struct FetchRequest {
  std::string what;                   ///< SET, SET/NAME or "all"
  std::filesystem::path destination;  ///< empty for the user's cache
  std::string mirror;                 ///< a URL to download from in place of the origins, or empty
  std::function<void(const std::string&)> report;  ///< gets a line for each file
};

/// Downloads and verifies what is missing, and never leaves a partial file. Throws InputError for
/// an unknown name, and RunError if a file could not be had.
void fetch_data(const FetchRequest& request);

}  // namespace sparsecube
