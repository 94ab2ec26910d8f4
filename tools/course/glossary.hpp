#pragma once

#include <string>
#include <string_view>

#include "tools/common/named.hpp"

namespace sparsecube::course {

/// The name by which a link finds a heading, as in the usual viewers of Markdown.
std::string anchor_of(std::string_view heading);

/// The terms of glossary.md. Each is a heading, with its meaning in the next paragraph.
class Glossary {
 public:
  explicit Glossary(std::string_view markdown);

  /// Turns each [[term]] and [[words|term]] into a link, with the meaning as its title if
  /// `with_meanings`. Throws InputError for an unknown term.
  std::string linked(std::string_view markdown, bool with_meanings) const;

 private:
  Named<std::string> meanings_;  ///< by anchor
};

/// Replaces each stretch from `open` to `close`, both included, by what `replace` makes of the text
/// between them.
template <class Replace>
std::string replaced_between(std::string_view text, std::string_view open, std::string_view close,
                             const Replace& replace) {
  std::string result;
  for (auto start = text.find(open); start != std::string_view::npos; start = text.find(open)) {
    const std::size_t inside = start + open.size();
    const std::size_t end = text.find(close, inside);
    if (end == std::string_view::npos) break;
    result.append(text.substr(0, start));
    result.append(replace(std::string(text.substr(inside, end - inside))));
    text.remove_prefix(end + close.size());
  }
  return result.append(text);
}

}  // namespace sparsecube::course
