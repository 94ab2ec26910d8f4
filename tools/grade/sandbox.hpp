#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/grade/lab.hpp"
#include "tools/heuristics/command.hpp"

namespace sparsecube::grade {

/// Where submissions run. Bubblewrap shows each the system's programs and libraries, its own files
/// and an empty /tmp, which is all that it can write to. It has no network.
class Sandbox {
 public:
  /// `secrets` are folders that must not be seen, even where they lie among the system's. Throws
  /// InputError if Python is needed and missing.
  Sandbox(const std::vector<std::filesystem::path>& secrets, Allowance allowance,
          bool needs_python);

  /// Why nothing can be isolated here, or nothing. If not, commands are limited but not isolated.
  const std::string& obstacle() const { return obstacle_; }
  const Allowance& allowance() const { return allowance_; }

  /// Runs the file `program` of `folder`, which holds nothing that it should not read.
  Command command(const std::filesystem::path& folder, const std::string& program) const;

 private:
  Command confined(const std::filesystem::path& folder,
                   const std::vector<std::string>& words) const;
  std::string try_out(bool needs_python) const;

  Allowance allowance_;
  std::filesystem::path python_;
  std::vector<std::string> bubblewrap_;  ///< with its options; empty if there is an obstacle
  std::string obstacle_;
};

}  // namespace sparsecube::grade
