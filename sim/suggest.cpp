#include "sim/suggest.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace sparsecube {
namespace {

/// Levenshtein's distance, ignoring letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replace = diagonal + (lower(letter) == lower(b[j]) ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replace, row[j] + 1, diagonal + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string suggest(std::string_view word, const std::vector<std::string>& known) {
  if (known.empty()) return "there are none to choose from";
  const auto nearest = std::min_element(known.begin(), known.end(), [&](auto& a, auto& b) {
    return edit_distance(word, a) < edit_distance(word, b);
  });
  if (edit_distance(word, *nearest) <= std::max<std::size_t>(2, word.size() / 2)) {
    return "did you mean \"" + *nearest + "\"?";
  }
  std::string text = "choose from ";
  for (const std::string& name : known) text += (&name == &known.front() ? "" : ", ") + name;
  return text;
}

bool is_slip_for_one_of(std::string_view word, const std::vector<std::string>& known) {
  return std::any_of(known.begin(), known.end(), [&](const std::string& name) {
    return edit_distance(word, name) <= std::max<std::size_t>(1, name.size() / 4);
  });
}

}  // namespace sparsecube
