#include "tools/common/resources.hpp"

#include <algorithm>
#include <cstdlib>

#include "sim/errors.hpp"

namespace sparsecube {
namespace fs = std::filesystem;

namespace {
fs::path packaged_resources;
}

std::string version() { return SPARSECUBE_VERSION; }

void look_for_resources_in(const fs::path& folder) { packaged_resources = folder; }

fs::path resource_folder() {
  std::error_code absent;
  const char* chosen = std::getenv("SPARSECUBE_RESOURCES");
  const fs::path prefix = fs::read_symlink("/proc/self/exe", absent).parent_path().parent_path();
  std::vector<fs::path> folders{prefix / "share/sparsecube", SPARSECUBE_SOURCE,
                                SPARSECUBE_INSTALLED};
  if (!packaged_resources.empty()) folders.front() = packaged_resources;
  if (chosen != nullptr && *chosen != '\0') folders = {chosen};
  for (const fs::path& folder : folders) {
    if (fs::is_directory(folder / "platforms", absent)) return fs::absolute(folder);
  }
  throw InputError("there is no platforms/ in " + folders.front().string() +
                   "; set SPARSECUBE_RESOURCES to the folder that holds platforms/ and scenarios/");
}

std::vector<std::string> shipped_names(const std::string& folder, const std::string& extension) {
  const fs::path root = resource_folder() / folder;
  std::vector<std::string> names;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root, absent)) {
    if (entry.path().extension() != extension) continue;
    names.push_back(entry.path().lexically_relative(root).replace_extension());
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace sparsecube
