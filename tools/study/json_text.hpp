#pragma once

#include <string>
#include <string_view>

#include "tools/study/json.hpp"

namespace sparsecube {

/// Reads JSON with comments. Throws InputError, starting with `source`, for a syntax error, a key
/// that is repeated, or nesting over the limit.
Json parse_json(std::string_view text, const std::string& source);

/// Never fails: bytes that are not UTF-8 are replaced. A negative indent gives one line.
std::string json_text(const Json& value, int indent = -1);

/// A choice or value as a person would write it: `geist-ng balance=0.8`.
std::string label_of(const Json& value);

}  // namespace sparsecube
