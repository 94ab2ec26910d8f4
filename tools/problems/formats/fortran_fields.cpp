#include "tools/problems/formats/fortran_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

namespace sparsecube {
namespace {

int take_count(std::string_view& text, int fallback) {
  short value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc()) return fallback;
  text.remove_prefix(end - text.data());
  return value;
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Counts the words of a line, but gives up at one that does not fit `widest`.
Count count_words(std::string_view line, std::size_t widest) {
  Count count = 0;
  for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
    if (word.size() > widest) return -1;
    ++count;
  }
  return count;
}

std::string without_blanks(std::string_view text) {
  std::string packed;
  for (const char c : text) {
    if (!is_blank(c)) packed += lower_case(c);
  }
  return packed;
}

}  // namespace

FortranFormat parse_fortran_format(std::string_view text, const Lines& lines) {
  const std::string packed = without_blanks(text);
  std::string_view rest = packed;
  FortranFormat format{.fields = take_count(rest, 1)};
  if (take_prefix(rest, "p")) {
    take_prefix(rest, ",");
    format.scale = format.fields;
    format.fields = take_count(rest, 1);
  }
  if (take_prefix(rest, "(") && rest.ends_with(')')) rest.remove_suffix(1);
  const bool is_whole = take_prefix(rest, "i");
  for (const std::string_view letters : {"es", "en", "e", "d", "f", "g"}) {
    if (is_whole || take_prefix(rest, letters)) {
      format.width = take_count(rest, 0);
      break;
    }
  }
  if (take_prefix(rest, ".")) format.decimals = take_count(rest, -1);
  if (take_prefix(rest, "e")) take_count(rest, 0);
  if (!rest.empty() || format.fields < 1 || format.width < 1 || format.decimals < 0) {
    lines.fail("the Fortran format " + quote(text) + " is not supported; use one like 4E20.12");
  }
  if (is_whole) format.decimals = format.scale = 0;
  return format;
}

// Files whose spacing was changed, or whose format is a little off, are read by words. That is safe
// when a line has a word for each field, since fields that run together make fewer words.
void FortranFields::start_line() {
  if (!lines_.next_content("")) {
    lines_.fail(fmt::format("the file is cut short: {} {} were promised and {} found", count_,
                            what_, taken_));
  }
  rest_ = lines_.text();
  left_on_line_ = std::min<Count>(format_.fields, count_ - taken_);
  is_spaced_ = count_words(rest_, format_.width + 1) == left_on_line_ &&
               rest_.find("E ") == std::string_view::npos &&
               rest_.find("D ") == std::string_view::npos;
  const auto end = static_cast<std::size_t>(left_on_line_ * format_.width);
  const std::size_t used = rest_.find_last_not_of(" \t") + 1;
  // Columns 73 to 80 may hold a serial number. Otherwise the last field must end the line.
  const bool has_serial =
      end <= 72 && used > 72 && used <= 80 && trim(rest_.substr(end, 72 - end)).empty();
  if (!is_spaced_ && used != end && !has_serial) {
    lines_.fail(fmt::format("expected {} {} of {} characters each, as the header says",
                            left_on_line_, what_, format_.width));
  }
}

std::string_view FortranFields::next() {
  if (left_on_line_ == 0) start_line();
  --left_on_line_;
  ++taken_;
  if (is_spaced_) return take_word(rest_);
  const std::string_view field = rest_.substr(0, format_.width);
  rest_.remove_prefix(field.size());
  return trim(field);
}

double FortranFields::next_real() {
  std::string_view field = next();
  std::string mended;
  if (const auto blank = field.find(' ');
      blank != std::string_view::npos && std::string_view("EeDd").find(field[blank - 1]) < 4) {
    mended = field;  // old compilers wrote a blank for the exponent's plus sign
    mended[blank] = '+';
    field = mended;
  }
  const double value = lines_.real(field);
  const bool has_point = field.find('.') != std::string_view::npos;
  const bool is_scaled = format_.scale != 0 && field.find_first_of("EeDdQq+-", 1) > field.size();
  const int shift = (has_point ? 0 : format_.decimals) + (is_scaled ? format_.scale : 0);
  if (shift == 0 || value == 0) return value;
  if (!has_point && implied_point_line_ == 0) implied_point_line_ = lines_.number();
  const double shifted = value / std::pow(10.0, shift);
  if (!std::isfinite(shifted)) lines_.fail(quote(field) + " is not finite once it is scaled");
  return shifted;
}

}  // namespace sparsecube
