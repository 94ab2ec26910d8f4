#include "tools/results/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tools/common/text.hpp"

namespace sparsecube {

void TextTable::put(const std::string& column, const std::string& text, bool to_the_right) {
  if (rows_.back().empty()) next_column_ = 0;
  auto found = std::ranges::find(columns_, column, &Column::name);
  if (found == columns_.end()) {
    found = columns_.insert(columns_.begin() + next_column_, {column, to_the_right, column.size()});
  }
  next_column_ = found - columns_.begin() + 1;
  found->width = std::max(found->width, text.size());
  rows_.back()[column] = text::printable(text);
}

std::string TextTable::text() const {
  std::string all;
  const auto add_line = [&](const auto& cell_in) {
    for (const Column& column : columns_) {
      all += column.to_the_right ? fmt::format("  {:>{}}", cell_in(column), column.width)
                                 : fmt::format("  {:<{}}", cell_in(column), column.width);
    }
    all.erase(all.find_last_not_of(' ') + 1);
    all += '\n';
  };
  add_line([](const Column& column) { return column.name; });
  for (const auto& row : rows_) {
    add_line(
        [&](const Column& column) { return row.contains(column.name) ? row.at(column.name) : ""; });
  }
  return all;
}

}  // namespace sparsecube
