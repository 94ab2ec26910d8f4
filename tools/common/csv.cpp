#include "tools/common/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/errors.hpp"
#include "tools/common/text.hpp"

namespace sparsecube {
namespace {

/// Takes one record off the front of `rest`. Returns false if a quote is left open.
bool take_record(std::string_view& rest, char separator, std::vector<std::string>& cells) {
  cells.assign(1, "");
  bool quoted = false;
  std::size_t k = 0;
  for (; k < rest.size() && (quoted || rest[k] != '\n'); ++k) {
    if (quoted && rest.substr(k).starts_with("\"\"")) {
      cells.back() += rest[++k];
    } else if (rest[k] == '"' && (quoted || text::trimmed(cells.back()).empty())) {
      quoted = !quoted;
    } else if (rest[k] == separator && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += rest[k];
    }
  }
  rest.remove_prefix(std::min(k + 1, rest.size()));
  for (std::string& cell : cells) cell = std::string(text::trimmed(cell));
  return !quoted;
}

/// The separator with which `line` has the column `marker`, or zero. Leaves the names in `header`.
char header_separator(std::string_view line, const std::string& marker,
                      std::vector<std::string>& header) {
  const std::string lower = text::lowered(line);
  for (const char separator : {',', ';', '\t'}) {
    std::string_view rest = lower;
    take_record(rest, separator, header);
    if (header.size() > 1 && std::ranges::count(header, marker) > 0) return separator;
  }
  return 0;
}

}  // namespace

std::string CsvRow::operator[](const std::string& column) const {
  const auto found = cells.find(column);
  return found == cells.end() ? "" : found->second;
}

std::vector<CsvRow> parse_csv(std::string_view text, const std::string& marker,
                              const std::string& source) {
  int line = 1;
  const auto fail = [&](const std::string& reason) {
    throw InputError(fmt::format("{}, line {}: {}", source, line, reason));
  };
  std::vector<std::string> header;
  char separator = 0;
  for (; separator == 0; ++line) {
    if (text.empty())
      throw InputError(fmt::format("{} needs a header with the column {}", source, marker));
    const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
    separator = header_separator(text.substr(0, end), marker, header);
    text.remove_prefix(end);
  }
  std::vector<CsvRow> rows;
  std::vector<std::string> cells;
  while (!text.empty()) {
    const std::string_view before = text;
    if (!take_record(text, separator, cells)) fail("a quote is never closed");
    CsvRow row{line};
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (cells[k].empty()) continue;
      if (k >= header.size()) fail("there are more cells than the header has; quote any separator");
      if (!row.cells.emplace(header[k], cells[k]).second) {
        fail(fmt::format(R"(the column "{}" comes twice; rename one)", header[k]));
      }
    }
    if (!row.cells.empty()) rows.push_back(std::move(row));
    line += std::ranges::count(before.substr(0, before.size() - text.size()), '\n');
  }
  return rows;
}

std::string csv_text_cell(std::string_view text) {
  const bool formula = text::trimmed(text).find_first_of("=+-@") == 0;
  const bool quoted = formula || text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  std::string cell = formula || text.find_first_of("\t\r") == 0 ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return quoted ? '"' + cell + '"' : cell;
}

}  // namespace sparsecube
