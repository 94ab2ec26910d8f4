#pragma once

#include <set>

#include "tools/course/pictures.hpp"

/// A page's pieces become Markdown in two forms: one for the manual, and one for a browser.
namespace sparsecube::course {

/// Has each control at its first setting, and a picture's `plain` text in its place.
std::string manual_form(const Json& pieces);

struct BrowserForm {
  std::string markdown;  ///< with HTML for the controls and the pictures
  Json pictures;
  std::set<std::string> explained;  ///< the studies whose steps it links to
};

BrowserForm browser_form(const Json& pieces, const std::string& page, const Studies& studies);

/// Where the steps of a page's study go, from the course's folder.
std::string steps_file(const std::string& page, const std::string& study);

/// A line for each claim that the runs refute, under any setting of the controls.
std::vector<std::string> refuted_claims(const Json& pieces);

}  // namespace sparsecube::course
