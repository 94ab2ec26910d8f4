#include "tools/report/charts/lettering.hpp"

#include <algorithm>

#include "tools/common/characters.hpp"

namespace sparsecube::report {

double text_width(std::string_view text) {
  double width = 0;
  for (const std::string& character : characters_of(text)) {
    const char first = character.front();
    const auto is_in = [&](std::string_view letters) {
      return letters.find(first) != letters.npos;
    };
    width += character.size() > 2           ? 13
             : is_in("mwMW@%")              ? 11.7
             : is_in("=+<>#&~^")            ? 10
             : is_in("iljI.,:;'|!/\\ ")     ? 3.8
             : is_in("frt()[]-")            ? 4.8
             : first >= 'A' && first <= 'Z' ? 8.6
                                            : 7.5;
  }
  return width;
}

std::string shortened(std::string_view text, std::size_t most) {
  std::vector<std::string> characters = characters_of(text);
  if (characters.size() > most) {
    characters.erase(characters.begin() + most / 2 + 1, characters.end() - (most - 1) / 2);
    characters[most / 2] = "…";
  }
  std::string line;
  for (const std::string& character : characters) line += character;
  return line;
}

std::string fitted(std::string_view text, double width) {
  auto most = static_cast<std::size_t>(std::max(3.0, width / 3));
  std::string line = shortened(text, most);
  most = std::min(most, line.size());
  while (most > 3 && text_width(line) > width) line = shortened(line, --most);
  return line;
}

std::vector<std::string> lines_of(std::string_view text, double width, std::size_t most) {
  std::vector<std::string> lines;
  while (lines.size() + 1 < most && text_width(text) > width) {
    std::size_t end = 0;
    for (auto space = text.find(' '); space != text.npos; space = text.find(' ', space + 1)) {
      if (end > 0 && text_width(text.substr(0, space)) > width) break;
      end = space;
    }
    if (end == 0) break;
    lines.push_back(fitted(text.substr(0, end), width));
    text.remove_prefix(end + 1);
  }
  lines.push_back(fitted(text, width));
  return lines;
}

}  // namespace sparsecube::report
