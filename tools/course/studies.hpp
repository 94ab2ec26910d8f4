#pragma once

#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>

#include "tools/common/json.hpp"
#include "tools/course/source.hpp"
#include "tools/records/study_result.hpp"

namespace sparsecube::course {

/// The runs that a line @runs or @explain has asked for.
struct MadeStudy {
  StudyResult results;
  std::filesystem::path folder;  ///< of the files that the runs saved
  /// The runs as results.json has them, with the further keys that docs/course.md lists.
  Json runs = Json::array();
  std::string explanation;  ///< the page that steps through them, if they are explained
};

using Studies = std::map<std::string, MadeStudy>;

/// Throws RunError if a run fails.
MadeStudy make_study(const WantedStudy& wanted, int jobs, const std::filesystem::path& folder);

}  // namespace sparsecube::course
