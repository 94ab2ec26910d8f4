#include <algorithm>
#include <map>

#include "tools/common/resources.hpp"
#include "tools/problems/files.hpp"
#include "tools/scenario/plan.hpp"

namespace sparsecube {
namespace {
namespace fs = std::filesystem;

fs::path locate_scenario(const std::string& name) {
  std::error_code absent;
  if (fs::exists(name, absent)) return name;
  const fs::path shipped = resource_folder() / "scenarios";
  for (const fs::path& path :
       {shipped / (name + ".json"), shipped / name, resource_folder() / name}) {
    if (!name.empty() && fs::exists(path, absent)) return path;
  }
  const std::string nearest = suggest(name, shipped_names("scenarios", ".json"));
  throw InputError("there is no scenario file " + name + "; " +
                   (nearest.ends_with('?') ? nearest : "`sparsecube list` shows the shipped ones"));
}

std::vector<fs::path> files_at(const fs::path& path) {
  if (!fs::is_directory(path)) return {path};
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    if (entry.path().extension() == ".json") files.push_back(entry.path());
  }
  if (files.empty()) throw InputError("the folder " + path.string() + " holds no .json file");
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace

std::vector<Scenario> read_scenarios(const StudyRequest& request) {
  if (request.scenarios.empty()) return {parse_scenario(request.document, {}, request.overrides)};
  std::vector<Scenario> scenarios;
  std::map<std::string, int> uses;
  for (const std::string& name : request.scenarios) {
    for (const fs::path& file : files_at(locate_scenario(name))) {
      Scenario scenario = parse_scenario(read_text(file), file, request.overrides);
      if (const int use = ++uses[scenario.name]; use > 1) {
        scenario.name += " (" + std::to_string(use) + ")";
      }
      scenarios.push_back(std::move(scenario));
    }
  }
  return scenarios;
}

}  // namespace sparsecube
