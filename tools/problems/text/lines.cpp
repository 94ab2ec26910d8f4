#include "tools/problems/text/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

/// Fortran writes D or Q for E, and drops the letter before an exponent of three digits.
std::optional<double> parse_unusual_real(std::string_view word) {
  if (word.size() > 200) return {};
  std::string plain(word);
  const auto letter = plain.find_first_of("eEdDqQ");
  if (letter != std::string::npos) {
    plain[letter] = 'e';
  } else if (const auto sign = plain.find_last_of("+-");
             plain.find('.') < sign && sign != std::string::npos && sign + 4 == plain.size()) {
    plain.insert(sign, "e");
  }
  double value = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), value);
  if (error == std::errc::invalid_argument || end != plain.data() + plain.size()) return {};
  if (error == std::errc()) return value;
  if (plain.find("e-") != std::string::npos) return 0.0;
  return std::copysign(std::numeric_limits<double>::infinity(), plain[0] == '-' ? -1 : 1);
}

bool is_one_of(char c, std::string_view marks) {
  return std::any_of(marks.begin(), marks.end(), [c](char mark) { return mark == c; });
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

bool same_word(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower_case(x) == lower_case(y); });
}

bool is_any_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(),
                     [word](std::string_view other) { return same_word(word, other); });
}

std::string quote(std::string_view word) {
  std::size_t size = std::min<std::size_t>(word.size(), 60);
  while (size > 0 && size < word.size() && (word[size] & 0xC0) == 0x80) --size;
  std::string shown(word.substr(0, size));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return fmt::format("\"{}{}\"", shown, size < word.size() ? "..." : "");
}

std::string_view take_word(std::string_view& text) {
  const char* const end = text.data() + text.size();
  const char* first = text.data();
  while (first != end && is_blank(*first)) ++first;
  const char* last = first;
  while (last != end && !is_blank(*last)) ++last;
  text = {last, end};
  return {first, last};
}

std::optional<double> parse_real(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  if (word.empty()) return {};
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc() && end == word.data() + word.size()) return value;
  return parse_unusual_real(word);
}

Words::Words(std::string_view line, std::string_view comment_marks) {
  for (std::string_view& item : items) {
    item = take_word(line);
    if (item.empty() || is_one_of(item[0], comment_marks)) break;
    ++count;
  }
}

bool Lines::next() {
  line_ = rest_.substr(0, rest_.find('\n'));
  if (rest_.empty()) return false;
  rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
  ++number_;
  return true;
}

bool Lines::next_content(std::string_view comment_marks) {
  while (next()) {
    const std::string_view content = trim(line_);
    if (!content.empty() && !is_one_of(content[0], comment_marks)) return true;
  }
  return false;
}

std::string Lines::at(Count line, std::string_view message) const {
  return fmt::format("{}, line {}: {}", *name_, std::max<Count>(line, 1), message);
}

void Lines::fail(Count line, std::string_view message) const {
  throw LineError(at(line, message), number_);
}

double Lines::real_or_infinite(std::string_view word) const {
  const std::optional<double> value = parse_real(word);
  if (value && !std::isnan(*value)) return *value;
  if (word.empty()) fail("a number is missing");
  const bool has_comma = word.find(',') != std::string_view::npos;
  fail(quote(word) + " is not a number" +
       (has_comma ? "; write a decimal point, and part numbers with spaces, not commas" : ""));
}

double Lines::real(std::string_view word) const {
  const double value = real_or_infinite(word);
  if (std::isinf(value)) fail(quote(word) + " is not a finite number");
  return value;
}

Count Lines::whole(std::string_view word, std::string_view what) const {
  if (word.empty()) fail(fmt::format("{} is missing", what));
  Count value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc() && end == word.data() + word.size()) return value;
  const std::optional<double> number = parse_real(word);
  if (!number || *number != std::floor(*number)) {
    fail(fmt::format("{} must be a whole number, not {}", what, quote(word)));
  }
  if (std::abs(*number) > 1e18) fail(fmt::format("{}, {}, is over any limit", what, quote(word)));
  return static_cast<Count>(*number);
}

Count Lines::size(std::string_view word, std::string_view what, std::string_view limit_name) const {
  const Count value = whole(word, what);
  if (value < 0) fail(fmt::format("{} is negative", what));
  require_within_limit(limit_name, static_cast<double>(value), at(what));
  return value;
}

Index Lines::index(std::string_view word, std::string_view what, Count count, Count base) const {
  const Count value = whole(word, what);
  if (value < base || value - base >= count) {
    fail(fmt::format("{} is {}, but must be from {} to {}", what, value, base, count + base - 1));
  }
  return static_cast<Index>(value - base);
}

}  // namespace sparsecube
