#include "tools/course/glossary.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "tools/common/html.hpp"
#include "tools/common/text.hpp"

namespace sparsecube::course {

std::string anchor_of(std::string_view heading) {
  std::string anchor;
  for (const char letter : text::lowered(heading)) {
    if (letter == ' ' || letter == '\n' || letter == '-') anchor += '-';
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9')) anchor += letter;
  }
  return anchor;
}

Glossary::Glossary(std::string_view markdown) {
  std::string term;
  for (const std::string& line : text::split(markdown, '\n')) {
    if (line.starts_with("## ")) {
      term = anchor_of(line.substr(3));
    } else if (!term.empty() && !line.empty()) {
      meanings_[term] += line + ' ';
    }
  }
  for (auto& [anchor, meaning] : meanings_) {
    meaning = text::trimmed(meaning.substr(0, meaning.find("See [")));
  }
}

std::string Glossary::linked(std::string_view markdown, bool with_meanings) const {
  return replaced_between(markdown, "[[", "]]", [&](const std::string& inside) {
    const std::vector<std::string> parts = text::split(inside, '|');
    const std::string anchor = anchor_of(parts.back());
    const std::string* meaning = meanings_.find(anchor);
    if (meaning == nullptr) {
      throw InputError(fmt::format("[[{}]] is not in glossary.md; add it there", inside));
    }
    return fmt::format("[{}](glossary.md#{}{})", parts.front(), anchor,
                       with_meanings ? " \"" + html::escaped(*meaning) + '"' : "");
  });
}

}  // namespace sparsecube::course
