#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

/// Only for the code that reads or writes a file.
namespace sparsecube {

/// Keeps keys in the order written, so that results read well and come out the same every time.
using Json = nlohmann::ordered_json;

/// Reads JSON with comments. Throws InputError, starting with `source`, for a syntax error, a key
/// that is repeated, or nesting over the limit.
Json parse_json(std::string_view text, const std::string& source);

/// Never fails: bytes that are not UTF-8 are replaced. A negative indent gives one line.
std::string json_text(const Json& value, int indent = -1);

}  // namespace sparsecube
