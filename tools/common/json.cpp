#include "tools/common/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "sim/errors.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

/// The library's message, without the prefix that names its exception and the place.
std::string reason_of(const Json::exception& error) {
  const std::string_view message = error.what();
  const std::size_t colon = message.find(": ");
  const std::size_t start = colon == std::string_view::npos ? message.find("] ") : colon;
  return std::string(message.substr(start + 2, 300));
}

std::string hint_for(std::string_view before, std::string_view from) {
  const std::size_t last = before.find_last_not_of(" \t\n");
  if ((from.starts_with('}') || from.starts_with(']')) && last != std::string_view::npos &&
      before[last] == ',') {
    return "; remove the comma before it";
  }
  const bool other_quote = from.starts_with('\'') || from.starts_with("\xe2\x80");
  return other_quote ? "; write text in straight double quotes" : "";
}

}  // namespace

Json parse_json(std::string_view text, const std::string& source) {
  std::vector<std::set<std::string>> keys;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    using Event = Json::parse_event_t;
    if (event == Event::object_start || event == Event::array_start) {
      require_within_limit("nesting", depth + 1, source + ": the depth of nesting");
    }
    if (event == Event::object_start) keys.emplace_back();
    if (event == Event::object_end) keys.pop_back();
    if (event == Event::key && !keys.back().insert(parsed).second) {
      throw InputError(fmt::format("{}: the key {} comes twice; keep one, or make it a list",
                                   source, json_text(parsed)));
    }
    return true;
  };
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
    throw InputError(fmt::format("{}, line {}: there is a zero byte; save the file as plain text",
                                 source, 1 + std::ranges::count(text.substr(0, zero), '\n')));
  }
  try {
    return Json::parse(text, watch, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::parse_error& error) {
    const std::size_t place = std::min(std::max<std::size_t>(error.byte, 1) - 1, text.size());
    const std::string_view before = text.substr(0, place);
    throw InputError(fmt::format("{}, line {}: {}{}", source, 1 + std::ranges::count(before, '\n'),
                                 reason_of(error), hint_for(before, text.substr(place))));
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{}: {}", source, reason_of(error)));
  }
}

std::string json_text(const Json& value, int indent) {
  return value.dump(indent, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace);
}

}  // namespace sparsecube
