#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace sparsecube {

struct CourseRequest {
  std::filesystem::path out;       ///< gets index.html and all that it links to
  std::filesystem::path markdown;  ///< unless it is empty, gets the same lessons as Markdown
  int jobs = 0;                    ///< zero for all cores
  std::function<void(const std::string& page)> on_page = [](const std::string&) {};
};

/// Makes the runs that the pages in the resources' course/ ask for, and writes the pages. It writes
/// none after a mistake in a page (InputError), or if the runs refute a page's claim (RunError).
void write_course(const CourseRequest& request);

}  // namespace sparsecube
