#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sparsecube {

/// The characters of a UTF-8 text, for showing on one line: a control character becomes a space.
inline std::vector<std::string> characters_of(std::string_view text) {
  std::vector<std::string> characters;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xc0) != 0x80 || characters.empty()) characters.emplace_back();
    characters.back() += byte < ' ' || byte == 0x7f ? ' ' : c;
  }
  return characters;
}

}  // namespace sparsecube
