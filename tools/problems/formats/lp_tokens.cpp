#include "tools/problems/formats/lp_tokens.hpp"

#include <algorithm>
#include <array>

namespace sparsecube {
namespace {

std::size_t number_length(std::string_view text) {
  const auto skip = [&](std::size_t from, std::string_view allowed) {
    return std::min(text.find_first_not_of(allowed, from), text.size());
  };
  const std::size_t mantissa = skip(0, "0123456789.");
  if (mantissa + 1 >= text.size() || lower_case(text[mantissa]) != 'e') return mantissa;
  const std::size_t digits =
      mantissa + (text[mantissa + 1] == '+' || text[mantissa + 1] == '-') + 1;
  const std::size_t end = skip(digits, "0123456789");
  return end > digits ? end : mantissa;
}

/// Brackets within a name, as in flow[1,2], are a part of it.
std::size_t name_length(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() && !is_blank(text[size])) {
    if (text[size] == '[') {
      const std::size_t close = text.find_first_of("[] \t", size + 1);
      if (close == std::string_view::npos || text[close] != ']') break;
      size = close;
    } else if (std::string_view("+-*^:<>=]\\").find(text[size]) != std::string_view::npos) {
      break;
    }
    ++size;
  }
  return size;
}

std::pair<LpToken::Kind, std::size_t> kind_and_length(std::string_view text) {
  using enum LpToken::Kind;
  if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
    return {number, number_length(text)};
  }
  if (text.starts_with("->") || text.starts_with("::")) return {mark, 2};
  if (std::string_view("+-*^:[]/").find(text[0]) != std::string_view::npos) return {mark, 1};
  for (const std::string_view sign : {"<=", "=<", ">=", "=>", "==", "<", ">", "="}) {
    if (text.starts_with(sign)) return {relation, sign.size()};
  }
  return {name, name_length(text)};
}

struct LpKeyword {
  std::string_view words;
  LpSection section;
};

/// A phrase comes before any that it starts with.
constexpr auto lp_keywords = [] {
  using enum LpSection;
  return std::to_array<LpKeyword>(
      {{"minimize", minimize},      {"minimise", minimize},
       {"minimum", minimize},       {"min", minimize},
       {"maximize", maximize},      {"maximise", maximize},
       {"maximum", maximize},       {"max", maximize},
       {"subject to", constraints}, {"such that", constraints},
       {"st", constraints},         {"st.", constraints},
       {"s.t.", constraints},       {"bounds", bounds},
       {"bound", bounds},           {"general constraints", unsupported},
       {"generals", integers},      {"general", integers},
       {"gen", integers},           {"integers", integers},
       {"integer", integers},       {"int", integers},
       {"binaries", binaries},      {"binary", binaries},
       {"bin", binaries},           {"semi - continuous", semicontinuous},
       {"semis", semicontinuous},   {"semi", semicontinuous},
       {"sos", unsupported},        {"pwl", unsupported},
       {"pwlobj", unsupported},     {"lazy constraints", unsupported},
       {"user cuts", unsupported},  {"end", end}});
}();

}  // namespace

void LpTokens::note_comment(std::string_view comment) {
  constexpr std::string_view start = "\\* constant term =";
  if (!comment.starts_with(start)) return;
  comment.remove_prefix(start.size());
  constant_comment_ = {LpToken::Kind::number, take_word(comment), lines_.number()};
}

LpToken LpTokens::scan() {
  LpToken token;
  for (rest_ = trim(rest_); rest_.empty() || rest_[0] == '\\'; rest_ = trim(lines_.text())) {
    note_comment(rest_);
    rest_ = {};
    token.starts_line = true;
    if (!lines_.next()) return {.line = lines_.number(), .starts_line = true};
  }
  const auto [kind, size] = kind_and_length(rest_);
  token.kind = kind;
  token.text = rest_.substr(0, size);
  token.line = lines_.number();
  token.is_indented = is_blank(lines_.text()[0]);
  rest_.remove_prefix(size);
  return token;
}

const LpToken& LpTokens::peek(std::size_t ahead) {
  while (ahead_.size() <= ahead) ahead_.push_back(scan());
  return ahead_[ahead];
}

LpToken LpTokens::take() {
  const LpToken token = peek();
  ahead_.pop_front();
  while (taken_.number() < token.line) taken_.next();
  return token;
}

bool LpTokens::take_mark(std::string_view mark) {
  if (!peek().is(mark)) return false;
  take();
  return true;
}

std::optional<LpHeading> LpTokens::keyword() {
  if (!peek().starts_line || peek().kind != LpToken::Kind::name) return {};
  const char initial = lower_case(peek().text[0]);
  for (auto [words, section] : lp_keywords) {
    if (words[0] != initial) continue;
    std::size_t count = 0;
    while (same_word(take_word(words), peek(count).text) &&
           (count == 0 || !peek(count).starts_line)) {
      ++count;
      if (words.empty()) return LpHeading{section, count};
    }
  }
  return {};
}

}  // namespace sparsecube
