#pragma once

#include <map>

#include "tools/reproduce/reproduce.hpp"

namespace sparsecube::reproduce {

/// Fetches the public problems that are missing, until the network seems to be down.
class Downloads {
 public:
  explicit Downloads(const Request& request) : request_(request) {}

  /// Why the problem cannot be had, or no text if it is there now or is none of the catalogue's.
  const std::string& obstacle(const std::string& problem, const std::filesystem::path& base);

 private:
  std::string fetch(const std::string& problem);

  const Request& request_;
  std::map<std::string, std::string> obstacles_;
  int failures_in_a_row_ = 0;
};

}  // namespace sparsecube::reproduce
