#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/records/study_result.hpp"

namespace sparsecube {

struct ReportOutcome {
  std::vector<std::string> files;  ///< all that was written, relative to the folder
  std::vector<std::string> warnings;
};

/// Draws report.html, figures/ and tables/ into `out`. The runs' traces are in `folder`.
ReportOutcome write_report(const StudyResult& study, const std::filesystem::path& folder,
                           const std::filesystem::path& out);

/// The text of a report.html that has no files beside it.
std::string report_page(const StudyResult& study, const std::filesystem::path& folder);

/// The sections with their charts, in the JSON that the page holds.
std::string report_sections(const StudyResult& study);

}  // namespace sparsecube
