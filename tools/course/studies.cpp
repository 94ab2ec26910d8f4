#include "tools/course/studies.hpp"

#include <fmt/format.h>

#include <sstream>

#include "sim/errors.hpp"
#include "tools/common/resources.hpp"
#include "tools/explain/explain.hpp"
#include "tools/problems/files.hpp"
#include "tools/study/study.hpp"

namespace sparsecube::course {
namespace {

/// The numbers in each line of a Matrix Market file, after its comments and its size.
Json saved_lines(const std::filesystem::path& file) {
  Json lines = Json::array();
  std::istringstream text(read_text(file));
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with('%')) continue;
    std::istringstream words(line);
    Json& numbers = lines.emplace_back(Json::array());
    for (double number = 0; words >> number;) numbers.push_back(number);
  }
  lines.erase(lines.begin());
  return lines;
}

Json runs_with_their_files(const MadeStudy& study, const WantedStudy& wanted) {
  Json runs = Json::parse(results_json(study.results))["runs"];
  for (const RunResult& result : study.results.runs) {
    if (result.error) {
      throw RunError(
          fmt::format("line {}: run {} failed: {}", wanted.line, result.number, *result.error));
    }
    Json& run = runs[result.number - 1];
    run["study"] = {
        {"name", wanted.name}, {"scenario", wanted.scenario}, {"overrides", wanted.overrides}};
    run["prices"] = study.results.platforms.at(label_of(result.settings.get("platform")));
    for (const auto& [name, file] : result.files) {
      const std::filesystem::path path = study.folder / file;
      if (file.ends_with(".mtx")) run["saved"][name] = saved_lines(path);
      if (name == "task-graph") run["saved"][name] = Json::parse(read_text(path));
    }
  }
  return runs;
}

Plan plan_of(const WantedStudy& wanted) {
  // By its full path, so that no file in the current folder can stand in for it.
  StudyRequest request{{resource_folder() / "scenarios" / (wanted.scenario + ".json")},
                       wanted.overrides};
  if (wanted.explained) {
    request.overrides.emplace_back(R"(save=["permutation","tree","mapping","factor"])");
  }
  try {
    return plan_study(request);
  } catch (const InputError& error) {
    throw InputError(fmt::format("line {}: {}", wanted.line, error.what()));
  }
}

}  // namespace

MadeStudy make_study(const WantedStudy& wanted, int jobs, const std::filesystem::path& folder) {
  const Plan plan = plan_of(wanted);
  MadeStudy study{run_study(plan, {.jobs = jobs}, folder).results, folder};
  study.runs = runs_with_their_files(study, wanted);
  if (!wanted.explained) return study;

  Explanation explanation = explain_study(plan);
  const Json explained = Json::parse(explanation.data)["runs"];
  if (explained.size() != study.runs.size()) {
    throw InputError(fmt::format("line {}: {}", wanted.line, explanation.warnings.at(0)));
  }
  for (std::size_t k = 0; k < explained.size(); ++k) study.runs[k]["explained"] = explained[k];
  study.explanation = std::move(explanation.page);
  return study;
}

}  // namespace sparsecube::course
