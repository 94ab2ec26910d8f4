#include "tools/results/text_table.hpp"

#include <algorithm>
#include <functional>
#include <span>
#include <utility>

#include "tools/common/characters.hpp"
#include "tools/common/text.hpp"

namespace sparsecube {
namespace {

using Column = TextTable::Column;
using Columns = std::vector<Column>;

constexpr std::size_t column_gap = 2;
constexpr std::size_t narrowest_text = 12;
/// Rather than break texts any further, a table with parts is cut.
constexpr std::size_t comfortable_text = 30;
constexpr std::size_t widest_repeated_columns = 60;

/// The East Asian scripts and the pictographs, which start at U+3000, take two places.
std::size_t width_of(std::string_view text) {
  std::size_t width = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    width += byte >= 0xe3 ? 2 : (byte & 0xc0) != 0x80 ? 1 : 0;
  }
  return width;
}

/// Breaks at a space if it can, else after a + or a /, and else anywhere.
std::vector<std::string> broken(std::string_view text, std::size_t width) {
  std::vector<std::string> lines(1);
  for (const std::string& character : characters_of(text)) {
    std::string& line = lines.back();
    line += character;
    if (width_of(line) <= width || line == character) continue;
    const std::size_t last = line.size() - character.size();
    std::size_t end = line.rfind(' ');
    if (end == std::string::npos || end == 0) end = line.find_last_of("+/", last - 1) + 1;
    if (end == 0) end = last;
    std::string rest = line.substr(line[end] == ' ' ? end + 1 : end);
    line.erase(end);
    lines.push_back(std::move(rest));
  }
  return lines;
}

std::size_t widest_cell(const Column& column) {
  std::size_t width = 1;
  for (const std::string& cell : column.cells) width = std::max(width, width_of(cell));
  return width;
}

/// The least that takes two lines and leaves no unit alone on the second.
std::size_t narrowest_heading(const std::string& name) {
  std::size_t width = name.size();
  for (auto at = name.find(' '); at < name.size() - 2; at = name.find(' ', at + 1)) {
    width = std::min(width, std::max(at, name.size() - at - 1));
  }
  return width;
}

std::size_t width_of(std::span<const Column> columns) {
  std::size_t width = 0;
  for (const Column& column : columns) width += column_gap + column.width;
  return width;
}

bool fits(const Columns& columns) { return width_of(columns) <= terminal_width; }

/// Takes out the texts and settings that are the same in every row, and returns a line that says it
/// once.
std::string take_out_shared(Columns& columns) {
  const bool has_parts = !columns.empty() && !columns.back().part.empty();
  std::string shared;
  std::erase_if(columns, [&](const Column& column) {
    const std::vector<std::string>& cells = column.cells;
    const bool is_shared = cells.size() > 1 &&
                           std::ranges::count(cells, cells[0]) == std::ssize(cells) &&
                           (!column.is_figure || (has_parts && column.part.empty()));
    if (is_shared) shared += (shared.empty() ? "" : "; ") + column.name + " " + cells[0];
    return is_shared;
  });
  return shared.empty() ? "" : wrapped("In all rows: " + shared);
}

/// Narrows the widest texts, but not below `least`, until the columns take at most `room`.
void narrow_texts(std::span<Column> columns, std::size_t room, std::size_t least) {
  const auto text_width = [](const Column& column) { return column.is_figure ? 0 : column.width; };
  for (Column& column : columns) column.width = std::min(column.width, terminal_width);
  while (width_of(columns) > room) {
    Column& widest = *std::ranges::max_element(columns, {}, text_width);
    if (text_width(widest) <= least) return;
    --widest.width;
  }
}

/// One row, on as many lines as it takes. Headings end on the last line.
std::string row_text(const Columns& columns, const std::vector<std::string>& cells,
                     bool is_heading) {
  std::vector<std::vector<std::string>> pieces;
  std::size_t height = 0;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    height = std::max(height, pieces.emplace_back(broken(cells[k], columns[k].width)).size());
  }
  for (std::vector<std::string>& lines : pieces) {
    lines.insert(is_heading ? lines.begin() : lines.end(), height - lines.size(), "");
  }
  std::string text;
  for (std::size_t line = 0; line < height; ++line) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const std::string& piece = pieces[k][line];
      const std::size_t spare = columns[k].width - std::min(columns[k].width, width_of(piece));
      text.append(column_gap + (columns[k].is_figure ? spare : 0), ' ').append(piece);
      text.append(columns[k].is_figure ? 0 : spare, ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

/// Without the rows that have nothing after the first `repeated` columns.
std::string columns_text(const Columns& columns, std::size_t repeated = 0) {
  if (columns.empty()) return "";
  std::vector<std::string> cells(columns.size());
  std::ranges::transform(columns, cells.begin(), &Column::name);
  std::string text = row_text(columns, cells, true);
  for (std::size_t row = 0; row < columns.front().cells.size(); ++row) {
    for (std::size_t k = 0; k < columns.size(); ++k) cells[k] = columns[k].cells[row];
    if (std::all_of(cells.begin() + repeated, cells.end(), std::mem_fn(&std::string::empty)))
      continue;
    text += row_text(columns, cells, false);
  }
  return text;
}

/// Several tables, each of which starts with the columns that say which row it is.
std::string cut_text(Columns columns) {
  std::size_t repeated =
      std::ranges::find_if(columns, [](auto& c) { return !c.part.empty(); }) - columns.begin();
  narrow_texts({columns.data(), repeated}, widest_repeated_columns - comfortable_text / 2,
               comfortable_text);
  narrow_texts({columns.data(), repeated}, widest_repeated_columns, narrowest_text);
  if (width_of({columns.data(), repeated}) > widest_repeated_columns) repeated = 1;
  const Columns start(columns.begin(), columns.begin() + repeated);
  std::string text;
  Columns table = start;
  for (auto column = columns.begin() + repeated; column != columns.end(); ++column) {
    narrow_texts({column, 1}, terminal_width - width_of(start), narrowest_text);
    const bool opens_part = column == columns.begin() || column->part != std::prev(column)->part;
    const auto end = opens_part ? std::find_if(column, columns.end(),
                                               [&](auto& c) { return c.part != column->part; })
                                : column + 1;
    if (table.size() > repeated && width_of(table) + width_of({column, end}) > terminal_width) {
      text += columns_text(std::exchange(table, start), repeated) + "\n";
    }
    table.push_back(*column);
  }
  return text + columns_text(table, repeated);
}

}  // namespace

std::string wrapped(std::string_view text, std::string lead) {
  const std::size_t indent = width_of(lead);
  std::string lines;
  for (const std::string& line : broken(text::printable(text), terminal_width - indent)) {
    lines += lead + line + "\n";
    lead.assign(indent, ' ');
  }
  return lines;
}

void TextTable::start_row() {
  ++rows_;
  part_.clear();
  next_column_ = 0;
}

void TextTable::put(const std::string& column, const std::string& text, bool is_figure) {
  auto found =
      std::ranges::find_if(columns_, [&](auto& c) { return c.part == part_ && c.name == column; });
  if (found == columns_.end()) {
    found = columns_.insert(columns_.begin() + next_column_, {part_, column, is_figure});
  }
  next_column_ = found - columns_.begin() + 1;
  found->cells.resize(rows_);
  found->cells.back() = text::printable(text);
}

void TextTable::mark_spare(const std::string& column) {
  for (Column& each : columns_)
    each.is_spare = each.is_spare || (each.part == part_ && each.name == column);
}

std::string TextTable::text() const {
  Columns columns = columns_;
  for (Column& column : columns) {
    column.cells.resize(rows_);
    column.width = std::max(widest_cell(column), column.name.size());
  }
  if (fits(columns)) return columns_text(columns);

  const std::string shared = take_out_shared(columns);
  if (fits(columns)) return shared + columns_text(columns);
  for (Column& column : columns) {
    column.width = std::max(widest_cell(column), narrowest_heading(column.name));
  }
  for (auto k = std::ssize(columns) - 1; k >= 0 && !fits(columns); --k) {
    if (columns[k].is_spare) columns.erase(columns.begin() + k);
  }
  const bool has_parts = !columns.empty() && !columns.back().part.empty();
  Columns narrowed = columns;
  narrow_texts(narrowed, terminal_width, has_parts ? comfortable_text : narrowest_text);
  return shared + (fits(narrowed) ? columns_text(narrowed) : cut_text(std::move(columns)));
}

}  // namespace sparsecube
