#pragma once

#include <string>
#include <string_view>

#include "tools/common/json.hpp"

namespace sparsecube::course {

/// A page that needs no other file. Its links to NAME.md lead to `html_file(NAME)`.
std::string html_page(const std::string& markdown, const std::string& title, const Json& pictures);

std::string html_file(const std::string& page);

/// page.html with its style and scripts, as cmake/parts/Course.cmake embeds it.
extern const std::string_view page_template;

}  // namespace sparsecube::course
