#pragma once

#include <string>
#include <string_view>
#include <vector>

/// A page's source is Markdown with jq expressions in it. docs/course.md describes it.
namespace sparsecube::course {

/// What a line @runs or @explain asks for.
struct WantedStudy {
  int line = 0;
  std::string name;
  std::string scenario;
  std::vector<std::string> overrides;
  bool explained = false;
};

struct Source {
  std::vector<WantedStudy> studies;
  /// Turns an object with each study's runs into the list of the page's pieces. A piece is text, or
  /// an object whose one key says what it is. The program's lines are those of the source.
  std::string program;
};

/// Throws InputError, with the line but without the file's name.
Source parse_source(std::string_view text);

}  // namespace sparsecube::course
