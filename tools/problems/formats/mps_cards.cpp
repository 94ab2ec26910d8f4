#include "tools/problems/formats/mps_cards.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace sparsecube {
namespace {

std::optional<MpsSection> section_named(std::string_view word) {
  using enum MpsSection;
  static constexpr std::array<std::pair<std::string_view, MpsSection>, 13> sections{
      {{"NAME", name},
       {"OBJSENSE", sense},
       {"OBJSENS", sense},
       {"OBJNAME", objective_name},
       {"ROWS", rows},
       {"COLUMNS", columns},
       {"RHS", right_sides},
       {"RANGES", ranges},
       {"BOUNDS", bounds},
       {"QUADOBJ", quadratic_triangle},
       {"QSECTION", quadratic_triangle},
       {"QMATRIX", quadratic_matrix},
       {"ENDATA", end}}};
  for (const auto& [keyword, section] : sections) {
    if (same_word(word, keyword)) return section;
  }
  if (is_any_of(word, {"QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ",
                       "USERCUTS", "LAZYCONS"})) {
    return unsupported;
  }
  return {};
}

/// Removes the first characters of `text` and returns them. An accented letter counts as one.
std::string_view take_characters(std::string_view& text, int count) {
  std::size_t size = 0;
  for (; count > 0 && size < text.size(); --count) {
    ++size;
    while (size < text.size() && (text[size] & 0xC0) == 0x80) ++size;
  }
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(size);
  return taken;
}

}  // namespace

bool is_mps_comment(std::string_view line, MpsSection current) {
  if (line.starts_with('*')) return true;
  const std::string_view first = take_word(line);
  const bool may_be_name = current >= MpsSection::columns;
  if (!may_be_name && first.find_first_of("*$#%") == 0) return true;
  return first.find_first_not_of('*') == std::string_view::npos || first == "$" || first == "#";
}

std::optional<MpsSection> section_opened_by(std::string_view line, const Words& words,
                                            MpsSection current) {
  const bool is_alone = words.count == 1 || words[1] == "$" || words[1] == "*";
  const bool is_preamble = current < MpsSection::rows;
  if (!is_alone && !is_preamble && is_blank(line[0])) return {};
  const std::optional<MpsSection> section = section_named(words[0]);
  if (is_alone || is_preamble) return section;
  // Data that has lost its indentation can start with a keyword, but a heading has two words at
  // most.
  const bool is_cone = same_word(words[0], "CSECTION");
  const bool is_data = (words.count > 2 && !is_cone) || section == current;
  return is_data ? std::nullopt : section;
}

Words fixed_fields(const Lines& lines) {
  struct Field {
    int gap;
    int width;
  };
  // Numbers may overrun their 12 columns. Columns 73 to 80 held the card's serial number.
  static constexpr std::array<Field, 6> layout{{{1, 2}, {1, 8}, {2, 8}, {1, 15}, {1, 8}, {1, 24}}};
  std::string_view rest = lines.text();
  Words fields;
  for (const auto [gap, width] : layout) {
    const bool is_comment = fields.count >= 2 && trim(rest).starts_with("$ ");
    if (is_comment) break;
    if (!trim(take_characters(rest, gap)).empty()) {
      lines.fail("the line fits neither free MPS, which has no spaces in names, nor fixed MPS");
    }
    const std::string_view field = trim(take_characters(rest, width));
    if (!field.empty()) fields.items[fields.count++] = field;
  }
  return fields;
}

}  // namespace sparsecube
