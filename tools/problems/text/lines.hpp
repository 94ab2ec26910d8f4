#pragma once

#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "sim/errors.hpp"
#include "sim/payload.hpp"
#include "tools/problems/text/source.hpp"

/// Scanning text by lines, words and numbers, with no regard to the locale.
namespace sparsecube {

/// Where two readings of a file both fail, the one that got further is reported.
struct LineError : InputError {
  LineError(const std::string& message, Count number) : InputError(message), line(number) {}
  Count line;
};

inline bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
std::string_view trim(std::string_view text);

/// These two ignore letter case.
bool same_word(std::string_view a, std::string_view b);
bool is_any_of(std::string_view word, std::initializer_list<std::string_view> words);

/// A user's word for a message: in quotes, shortened, and without control characters.
std::string quote(std::string_view word);

/// Removes the first word from `text`, and returns it. It is empty if none is left.
std::string_view take_word(std::string_view& text);

/// Takes Fortran's exponents, and "inf" and "nan".
std::optional<double> parse_real(std::string_view word);

/// The first few words of a line. Those that are absent are empty.
struct Words {
  Words() = default;
  /// Stops at a word that starts with one of `comment_marks`.
  explicit Words(std::string_view line, std::string_view comment_marks = {});

  std::string_view operator[](int k) const { return k < count ? items[k] : std::string_view(); }

  std::array<std::string_view, 8> items;
  int count = 0;
};

/// A cursor over the lines of a source, which must outlive it.
class Lines {
 public:
  explicit Lines(const Source& source) : name_(&source.name), rest_(source.text) {}

  /// These move on, and return false at the end.
  bool next();
  bool next_content(std::string_view comment_marks);

  std::string_view text() const { return line_; }
  Count number() const { return number_; }
  Count bytes_left() const { return static_cast<Count>(rest_.size()); }

  /// "NAME, line N: " and the message, for this line or an earlier one.
  std::string at(std::string_view message) const { return at(number_, message); }
  std::string at(Count line, std::string_view message) const;
  [[noreturn]] void fail(std::string_view message) const { fail(number_, message); }
  [[noreturn]] void fail(Count line, std::string_view message) const;

  /// These fail unless the word is what they return. `what` is its role, such as "the row".
  double real(std::string_view word) const;
  double real_or_infinite(std::string_view word) const;
  Count whole(std::string_view word, std::string_view what) const;
  /// A count from a header, within the limit of that name.
  Count size(std::string_view word, std::string_view what, std::string_view limit_name) const;
  /// Turns one of `count` numbers that start at `base` into one that starts at zero.
  Index index(std::string_view word, std::string_view what, Count count, Count base = 1) const;

 private:
  const std::string* name_;
  std::string_view rest_;
  std::string_view line_;
  Count number_ = 0;
};

/// The result of `first`, or else of `second`, for a file whose dialect only a reading can tell.
template <class First, class Second>
auto either_reading(First first, Second second) {
  try {
    return first();
  } catch (const LineError& first_error) {
    try {
      return second();
    } catch (const LineError& second_error) {
      if (second_error.line > first_error.line) throw;
    }
    throw;
  }
}

}  // namespace sparsecube
