#pragma once

#include <string>
#include <string_view>

#include "tools/common/named.hpp"

/// Puts text into a page, so that it stays text.
namespace sparsecube::html {

/// For an element's content, or an attribute in quotes.
std::string escaped(std::string_view text);

/// JSON for a <script type="application/json">, in which no text can end that element.
std::string inert_json(std::string_view json);

/// The page with each {{name}} replaced by its markup, which is not searched for slots itself.
std::string filled(std::string_view page, const Named<std::string>& slots);

}  // namespace sparsecube::html
