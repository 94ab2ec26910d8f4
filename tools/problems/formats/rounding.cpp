#include "tools/problems/formats/rounding.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>

#include "tools/problems/text/lines.hpp"

namespace sparsecube {
namespace {

/// printf's default. Fewer are believed only if several values show them.
constexpr int usual_digits = 6;
constexpr int least_digits = 4;
constexpr std::size_t several = 3;
constexpr int digits_in_a_double = 15;

/// The digits that a value needs, of those that survive in a double.
WrittenDigits digits_needed(double value) {
  std::array<char, 32> text{};
  const char* const end = std::to_chars(text.begin(), text.end(), std::abs(value),
                                        std::chars_format::scientific, digits_in_a_double - 1)
                              .ptr;
  WrittenDigits needed;
  needed.note({text.data(), end});
  for (; needed.most > 1 && text[needed.most] == '0'; --needed.most) ++needed.last_place;
  return needed;
}

/// Whether `value` is a number of single precision, whole or printed to `digits`.
bool is_from_single(double value, int digits, bool may_be_printed) {
  if (std::abs(value) > std::numeric_limits<float>::max()) return false;
  const auto single = static_cast<float>(value);
  const auto is_printed_as_value = [&](auto... style) {
    std::array<char, 64> text{};
    const char* const end = std::to_chars(text.begin(), text.end(), single, style...).ptr;
    return may_be_printed && parse_real({text.data(), end}) == value;
  };
  return single == value || is_printed_as_value() ||
         is_printed_as_value(std::chars_format::scientific, digits - 1);
}

/// Whether several values go as far as `needed`, the furthest that any goes.
bool is_common(std::span<const double> values, const WrittenDigits& needed) {
  std::set<double> longest;
  for (std::size_t k = 0; k < values.size() && longest.size() < several; ++k) {
    if (values[k] == 0) continue;
    const WrittenDigits own = digits_needed(values[k]);
    if (own.most >= needed.most - 1 || own.last_place == needed.last_place) {
      longest.insert(std::abs(values[k]));
    }
  }
  return longest.size() == several;
}

}  // namespace

void WrittenDigits::note(std::string_view number) {
  int digits = 0;
  int decimals = 0;
  bool is_past_point = false;
  std::size_t k = number.starts_with('-') || number.starts_with('+') ? 1 : 0;
  for (; k < number.size() && (is_digit(number[k]) || number[k] == '.'); ++k) {
    decimals += is_past_point ? 1 : 0;
    is_past_point = is_past_point || number[k] == '.';
    digits += number[k] != '.' && (digits > 0 || number[k] != '0') ? 1 : 0;
  }
  if (digits == 0) return;
  while (k < number.size() && number[k] != '-' && !is_digit(number[k])) ++k;
  short exponent = 0;
  std::from_chars(number.data() + k, number.data() + number.size(), exponent);
  most = std::max(most, digits);
  last_place = std::min(last_place, exponent - decimals);
}

Rounding::Rounding(std::span<const double> values, const WrittenDigits& written) {
  WrittenDigits needed;
  double largest = 0;
  for (const double value : values) {
    if (value == 0) continue;
    const WrittenDigits own = digits_needed(value);
    needed = {std::max(needed.most, own.most), std::min(needed.last_place, own.last_place)};
    largest = std::max(largest, std::abs(value));
  }
  if (needed.last_place >= 0 && largest < std::pow(10.0, std::max(needed.most, usual_digits)))
    return;
  const bool is_evident = is_common(values, needed);
  is_single_ = needed.most >= 7 && needed.last_place < 0 &&
               std::all_of(values.begin(), values.end(), [&](double value) {
                 return is_from_single(value, needed.most, is_evident);
               });
  // Values that were rounded once stay so when they are copied with more digits.
  const bool is_copy = is_evident && needed.most >= usual_digits;
  const bool trusts_spelling = written.most > 0 && !is_copy;
  const WrittenDigits& shown = trusts_spelling ? written : needed;
  const bool is_padded = trusts_spelling && written.most > needed.most;
  if (shown.most < (is_evident || is_padded ? least_digits : usual_digits)) return;
  digits_ = shown.most;
  if (shown.last_place < 0) finest_ = std::pow(10.0, shown.last_place);
}

double Rounding::error(double value) const {
  if (digits_ == 0) return 0;
  if (value == 0) return finest_ / 2;
  const WrittenDigits own = digits_needed(value);
  return std::max(finest_, std::pow(10.0, own.last_place + own.most - digits_)) / 2;
}

}  // namespace sparsecube
