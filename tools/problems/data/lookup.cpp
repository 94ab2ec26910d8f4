#include "tools/problems/data/lookup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "tools/problems/data/catalogue.hpp"
#include "tools/problems/data_sets.hpp"
#include "tools/problems/text/extensions.hpp"
#include "tools/problems/text/lines.hpp"

namespace sparsecube {
namespace {

namespace fs = std::filesystem;

fs::path folder_from_environment(const char* variable) {
  const char* const value = std::getenv(variable);
  return value != nullptr ? value : "";
}

bool is_file(const fs::path& path) {
  std::error_code error;
  return fs::exists(path, error) && !fs::is_directory(path, error);
}

/// In order of name, and none if the folder cannot be read.
std::vector<std::string> files_in(const fs::path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       !error && entry != end; entry.increment(error)) {
    if (is_file(entry->path())) names.push_back(entry->path().filename().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<fs::path> data_folders(const ProblemSearch& search) {
  std::vector<fs::path> folders{search.data, folder_from_environment("SPARSECUBE_DATA"),
                                data_cache()};
  std::erase(folders, fs::path());
  return folders;
}

/// Generators, the catalogue, and the files beside the one that was asked for.
std::vector<std::string> names_like(const fs::path& name, const ProblemSearch& search) {
  std::vector<std::string> names = generators().names();
  for (const CatalogueEntry& entry : catalogue()) names.push_back(entry.full_name());
  for (const std::string& file : files_in((search.base / name).parent_path())) {
    if (without_extensions(file) != file) names.push_back((name.parent_path() / file).string());
  }
  return names;
}

[[noreturn]] void fail_to_find(const std::string& name, const ProblemSearch& search) {
  for (const CatalogueEntry& entry : catalogue()) {
    if (same_word(name, entry.name)) {
      throw InputError(
          fmt::format("unknown problem \"{}\"; did you mean \"{}\"?", name, entry.full_name()));
    }
    if (same_word(name, entry.full_name())) {
      throw InputError(
          fmt::format("the problem {} has not been downloaded; run `sparsecube data fetch {}`, or "
                      "name the folder that holds {}/ with --data or SPARSECUBE_DATA",
                      entry.full_name(), entry.set, entry.set));
    }
  }
  const std::string nearest = suggest(name, names_like(name, search));
  throw InputError(
      fmt::format("unknown problem \"{}\": it is no generator or data set's problem, and there is "
                  "no file {}; {}",
                  name, (search.base / name).string(),
                  nearest.starts_with("did you mean") ? nearest : "see `sparsecube list`"));
}

}  // namespace

fs::path data_cache() {
  fs::path cache = folder_from_environment("XDG_CACHE_HOME");
  if (!cache.is_absolute()) cache = folder_from_environment("HOME") / ".cache";
  return cache / "sparsecube" / "data";
}

std::optional<fs::path> with_any_extension(const fs::path& stem) {
  const std::string name = stem.filename().string();
  std::optional<fs::path> found;
  for (const std::string& file : files_in(stem.parent_path())) {
    if (!has_problem_extension(file, name)) continue;
    if (file.starts_with(name)) return stem.parent_path() / file;
    if (!found) found = stem.parent_path() / file;
  }
  return found;
}

fs::path find_problem_file(const std::string& name, const ProblemSearch& search) {
  if (is_file(search.base / name)) return search.base / name;
  if (fs::path(name).is_relative()) {
    for (const fs::path& folder : data_folders(search)) {
      if (is_file(folder / name)) return folder / name;
      if (const auto file = with_any_extension(folder / name)) return *file;
    }
  }
  fail_to_find(name, search);
}

}  // namespace sparsecube
