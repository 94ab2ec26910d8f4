#include "tools/cli/course_command.hpp"

#include <fmt/format.h>

#include "tools/common/text.hpp"

namespace sparsecube {

int command_course(CourseRequest request) {
  if (request.out.empty()) request.out = "results/course";
  request.on_page = [](const std::string& page) {
    fmt::print(stderr, "Making {}\n", text::printable(page));
  };
  write_course(request);
  fmt::print("See {}\n", text::printable((request.out / "index.html").string()));
  return 0;
}

}  // namespace sparsecube
