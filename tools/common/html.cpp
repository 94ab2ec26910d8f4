#include "tools/common/html.hpp"

namespace sparsecube::html {

std::string escaped(std::string_view text) {
  std::string markup;
  for (const char letter : text) {
    if (letter == '&') {
      markup += "&amp;";
    } else if (letter == '<') {
      markup += "&lt;";
    } else if (letter == '>') {
      markup += "&gt;";
    } else if (letter == '"') {
      markup += "&quot;";
    } else if (letter == '\'') {
      markup += "&#39;";
    } else {
      markup += letter;
    }
  }
  return markup;
}

std::string inert_json(std::string_view json) {
  std::string inert;
  inert.reserve(json.size());
  for (const char letter : json) {
    if (letter == '<') {
      inert += "\\u003c";
    } else {
      inert += letter;
    }
  }
  return inert;
}

std::string filled(std::string_view page, const Named<std::string>& slots) {
  std::string text;
  for (auto open = page.find("{{"); open != std::string_view::npos; open = page.find("{{")) {
    const std::string_view rest = page.substr(open + 2);
    const auto slot = std::ranges::find_if(
        slots, [&](const auto& named) { return rest.starts_with(named.first + "}}"); });
    if (slot == slots.end()) {
      text += page.substr(0, open + 1);
      page.remove_prefix(open + 1);
    } else {
      text.append(page.substr(0, open)).append(slot->second);
      page = rest.substr(slot->first.size() + 2);
    }
  }
  return text.append(page);
}

}  // namespace sparsecube::html
