#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sparsecube::grade {

struct Submission {
  std::string name;  ///< its file's stem, as one line of valid text
  std::string page;  ///< the name of the file with its feedback
  std::filesystem::path file;
  std::string fault;  ///< why it cannot be run, or nothing

  bool is_python() const;
};

/// One for each stem in a folder, in the order of their names; or the one file that `path` is.
/// Hidden files are left out, and so is a folder that holds `out`. Throws InputError for none.
std::vector<Submission> find_submissions(const std::filesystem::path& path,
                                         const std::filesystem::path& out);

/// Whether `inner` is `outer` or lies in it. Both must be canonical.
bool lies_in(const std::filesystem::path& inner, const std::filesystem::path& outer);

}  // namespace sparsecube::grade
