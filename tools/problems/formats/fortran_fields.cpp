#include "tools/problems/formats/fortran_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {
namespace {

/// Counts the words of a line, but gives up at one that does not fit `widest`.
Count count_words(std::string_view line, std::size_t widest) {
  Count count = 0;
  for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
    if (word.size() > widest) return -1;
    ++count;
  }
  return count;
}

bool has_blank_gaps(std::string_view line, std::span<const FortranField> fields) {
  std::size_t end = 0;
  for (const FortranField& field : fields) {
    if (!trim(line.substr(end, field.start - end)).empty()) return false;
    end = field.start + field.width;
  }
  return true;
}

}  // namespace

// Files whose spacing was changed, or whose format is a little off, are read by words. That is safe
// when a line has a word for each field, since fields that run together make fewer words.
void FortranFields::start_line() {
  if (!lines_.next_content("")) {
    lines_.fail(fmt::format("the file is cut short: {} {} were promised and {} found", count_,
                            what_, taken_));
  }
  const std::string_view line = words_ = lines_.text();
  const std::span<const FortranField> all = taken_ == 0 ? format_.first_line : format_.later_lines;
  left_on_line_ = all.first(std::min<Count>(length(all), count_ - taken_));
  const auto is_narrower = [](const auto& a, const auto& b) { return a.width < b.width; };
  const std::size_t width =
      std::max_element(left_on_line_.begin(), left_on_line_.end(), is_narrower)->width;
  is_spaced_ = count_words(line, width + 1) == length(left_on_line_) &&
               line.find("E ") == std::string_view::npos &&
               line.find("D ") == std::string_view::npos;
  if (is_spaced_) return;
  const std::size_t end = left_on_line_.back().start + left_on_line_.back().width;
  const std::size_t used = line.find_last_not_of(" \t") + 1;
  // Columns 73 to 80 may hold a serial number. Otherwise the last field must end the line.
  const bool has_serial =
      end <= 72 && used > 72 && used <= 80 && trim(line.substr(end, 72 - end)).empty();
  if ((used != end && !has_serial) || !has_blank_gaps(line, left_on_line_)) {
    lines_.fail(fmt::format("expected {} {} of {} characters each, as the header says",
                            left_on_line_.size(), what_, width));
  }
}

std::string_view FortranFields::next() {
  if (left_on_line_.empty()) start_line();
  field_ = left_on_line_.front();
  left_on_line_ = left_on_line_.subspan(1);
  ++taken_;
  return is_spaced_ ? take_word(words_) : trim(lines_.text().substr(field_.start, field_.width));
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
  const bool is_scaled = field_.scale != 0 && field.find_first_of("EeDdQq+-", 1) > field.size();
  const int shift = (has_point ? 0 : field_.decimals) + (is_scaled ? field_.scale : 0);
  if (shift == 0) written_.note(field);
  if (shift == 0 || value == 0) return value;
  if (!has_point && implied_point_line_ == 0) {
    implied_point_line_ = lines_.number();
    implied_decimals_ = field_.decimals;
  }
  const double shifted = value / std::pow(10.0, shift);
  if (!std::isfinite(shifted)) lines_.fail(quote(field) + " is not finite once it is scaled");
  return shifted;
}

}  // namespace sparsecube
