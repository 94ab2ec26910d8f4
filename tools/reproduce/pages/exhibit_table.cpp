#include <fmt/format.h>

#include "tools/reproduce/pages/exhibits.hpp"

namespace sparsecube::reproduce {
namespace {

using Side = double Reading::*;
const Named<Side> both_sides{{"Ours", &Reading::ours}, {"Paper", &Reading::paper}};

/// One line of one row, with a reading for each column.
struct ReadLine {
  std::vector<report::Cell> heads;  ///< the row's keys and the line's title
  const TableLayout::Line* line;
  std::vector<Reading> readings;
};

std::vector<ReadLine> read_lines(const Exhibit& exhibit, const Readings& readings, Misses& misses) {
  const TableLayout& layout = *exhibit.table;
  std::vector<std::string> keys;
  for (const auto& [key, heading] : layout.rows) keys.push_back(key);
  std::vector<ReadLine> lines;
  for (const Selection& row : readings.cases(exhibit.with, keys)) {
    for (const TableLayout::Line& line : layout.lines) {
      ReadLine& read = lines.emplace_back(ReadLine{.line = &line});
      std::string name;
      for (const auto& [key, heading] : layout.rows) {
        const std::string value = shown_value(row, key);
        read.heads.emplace_back(value);
        const bool is_number = !value.empty() && std::isdigit(value.back()) &&
                               value.find_first_not_of("0123456789.") == std::string::npos;
        name = report::listed({name, is_number ? fmt::format("{} {}", heading, value) : value});
      }
      if (layout.lines.size() > 1) read.heads.emplace_back(line.title);
      for (std::size_t k = 0; k < layout.columns.size(); ++k) {
        read.readings.push_back(readings.read(line.cells[k], row));
        misses.add(
            read.readings.back(), line.cells[k],
            fmt::format("{} ({})", name, report::listed({line.title, layout.columns[k].title})));
      }
    }
  }
  return lines;
}

/// Ours is left out where only the paper has the figure, and the paper's where it has none.
Named<Side> sides_of(const std::vector<ReadLine>& lines, std::size_t column) {
  if (lines.empty()) return both_sides;
  const std::string& quantity = lines.front().line->cells[column].of;
  if (is_a_setting(quantity)) return {{"", &Reading::ours}};
  if (quantity.empty()) return {both_sides.back()};
  const bool is_published = std::ranges::any_of(
      lines, [&](const ReadLine& line) { return !std::isnan(line.readings[column].paper); });
  return is_published ? both_sides : Named<Side>{both_sides.front()};
}

void put(report::Table& table, const ReadLine& line, std::size_t column, Side side) {
  const Reading& reading = line.readings[column];
  std::vector<report::Cell>& row = table.rows.back();
  if (side == &Reading::ours && reading.is_large_miss())
    table.marked.emplace(table.rows.size() - 1, row.size());
  // A table knows the decimals of a column, but not those of a line.
  if (line.line->decimals < 0 || !std::isfinite(reading.*side)) {
    row.emplace_back(reading.*side);
  } else {
    row.emplace_back(fmt::format("{:.{}f}", reading.*side, line.line->decimals));
  }
}

void add_beside(report::Table& table, const TableLayout& layout,
                const std::vector<ReadLine>& lines) {
  std::vector<Named<Side>> sides;
  for (const TableLayout::Column& column : layout.columns) {
    for (const auto& [name, side] : sides.emplace_back(sides_of(lines, sides.size()))) {
      table.columns.push_back({name.empty() ? column.title : name, report::Format::number,
                               name.empty() ? "" : column.title, column.decimals});
    }
  }
  for (const ReadLine& line : lines) {
    table.rows.push_back(line.heads);
    for (std::size_t k = 0; k < sides.size(); ++k) {
      for (const auto& [name, side] : sides[k]) put(table, line, k, side);
    }
  }
}

void add_beneath(report::Table& table, const TableLayout& layout,
                 const std::vector<ReadLine>& lines) {
  table.columns.push_back({"From"});
  for (const TableLayout::Column& column : layout.columns) {
    table.columns.push_back({column.title, report::Format::number, "", column.decimals});
  }
  for (const ReadLine& line : lines) {
    for (const auto& [name, side] : both_sides) {
      table.rows.emplace_back(line.heads).emplace_back(name);
      for (std::size_t k = 0; k < layout.columns.size(); ++k) put(table, line, k, side);
    }
  }
}

}  // namespace

report::Table table_for(const Exhibit& exhibit, const Readings& readings, Misses& misses) {
  const TableLayout& layout = *exhibit.table;
  report::Table table{exhibit.name, exhibit.caption};
  for (const auto& [key, heading] : layout.rows) table.columns.push_back({heading});
  if (layout.lines.size() > 1) table.columns.push_back({"Figure"});
  (layout.beneath ? add_beneath : add_beside)(table, layout, read_lines(exhibit, readings, misses));
  return table;
}

}  // namespace sparsecube::reproduce
