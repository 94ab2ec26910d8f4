#include "tools/problems/formats/fortran_format.hpp"

#include <charconv>
#include <string>

namespace sparsecube {
namespace {

class FormatParser {
 public:
  FormatParser(std::string_view text, const Lines& lines) : text_(text), lines_(lines) {
    for (const char c : text) {
      if (!is_blank(c)) packed_ += lower_case(c);
    }
  }

  FortranFormat parse() && {
    std::string_view items = packed_;
    if (items.starts_with('(') && items.ends_with(')')) items = items.substr(1, items.size() - 2);
    last_group_ = items;
    FortranFormat format{.first_line = line_from(items)};
    format.later_lines = line_from(last_group_);
    return format;
  }

 private:
  static constexpr int most_steps = 200'000;
  static constexpr int most_depth = 8;

  [[noreturn]] void fail() const {
    lines_.fail("the Fortran format " + quote(text_) + " is not supported; use one like (4E20.12)");
  }

  int take_count(int fallback) {
    short value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) return fallback;
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  std::size_t take_size() {
    const int size = take_count(0);
    if (size < 1) fail();
    return size;
  }

  bool take(std::string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  std::vector<FortranField> line_from(std::string_view items) {
    rest_ = items;
    column_ = 0;
    fields_.clear();
    read_items(0);
    if (!rest_.empty() || fields_.empty()) fail();
    return fields_;
  }

  void read_items(int depth) {
    while (!rest_.empty() && rest_[0] != ')') {
      if (++steps_ > most_steps) fail();
      // Signs, and the stop at the end of the list, matter only to a writer.
      if (take(",") || take(":") || take("sp") || take("ss") || take("s") || take("bn")) continue;
      read_item(depth);
    }
  }

  void read_item(int depth) {
    const std::string_view from_here = rest_;
    take("+");
    const int count = take_count(1);
    if (take("p")) {
      scale_ = count;
    } else if (count < 1) {
      fail();
    } else if (take("x")) {
      column_ += count;
    } else if (take("tr")) {
      column_ += take_size();
    } else if (take("t")) {
      const std::size_t tab = take_size() - 1;
      if (tab < column_) fail();
      column_ = tab;
    } else if (take("(")) {
      if (depth == 0) last_group_ = from_here;
      read_group(count, depth + 1);
    } else {
      read_fields(count);
    }
  }

  void read_group(int count, int depth) {
    const std::string_view items = rest_;
    if (depth > most_depth || items.starts_with(')')) fail();
    for (int k = 0; k < count; ++k) {
      rest_ = items;
      read_items(depth);
      if (!take(")")) fail();
    }
  }

  void read_fields(int count) {
    const bool is_whole = take("i");
    if (!is_whole && !take("es") && !take("en") && !take("e") && !take("d") && !take("f") &&
        !take("g")) {
      fail();
    }
    const std::size_t width = take_size();
    const int decimals = take(".") ? take_count(-1) : 0;
    if (!is_whole && take("e")) take_size();
    steps_ += count;
    if (decimals < 0) fail();
    for (int k = 0; k < count; ++k, column_ += width) {
      fields_.push_back({column_, width, is_whole ? 0 : decimals, is_whole ? 0 : scale_});
    }
  }

  std::string_view text_;
  const Lines& lines_;
  std::string packed_;
  std::string_view rest_;
  std::string_view last_group_;  ///< and all that follows it
  std::vector<FortranField> fields_;
  std::size_t column_ = 0;
  int scale_ = 0;
  int steps_ = 0;
};

}  // namespace

FortranFormat parse_fortran_format(std::string_view text, const Lines& lines) {
  return FormatParser(text, lines).parse();
}

}  // namespace sparsecube
