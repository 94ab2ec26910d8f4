#include <fmt/format.h>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

NumberTable market_numbers(const Source& source) {
  Warnings unused;
  const Listing listing = list_matrix_market(source, unused);
  const Lines file(source);
  if (listing.rows == 0 || listing.columns == 0) file.fail("the file holds no numbers");
  require_within_limit("entries", 1.0 * listing.rows * listing.columns,
                       file.at("the number of rows times columns"));
  NumberTable table{{}, std::vector<Count>(listing.rows, 1)};
  table.columns.assign(listing.columns, std::vector<double>(listing.rows));
  for (std::size_t k = 0; k < listing.entries.size(); ++k) {
    if (listing.entries[k].column == 0)
      table.line_of_row[listing.entries[k].row] = listing.lines[k];
  }
  const StoredMatrix stored = store(listing, file, unused);
  for (const auto [i, j, value] : entries_of(stored.matrix)) {
    table.columns[j][i] = value;
    if (stored.is_lower_triangle) table.columns[i][j] = value;
  }
  return table;
}

NumberTable bare_numbers(const Source& source) {
  NumberTable table;
  Lines lines(source);
  std::vector<double> row;
  const auto most = static_cast<std::size_t>(limit("order"));
  while (lines.next_content("%#")) {
    std::string_view rest = lines.text().substr(0, lines.text().find_first_of("%#"));
    row.clear();
    for (auto word = take_word(rest); !word.empty() && row.size() <= most; word = take_word(rest)) {
      row.push_back(lines.real(word));
    }
    if (const std::size_t size = std::max(row.size(), table.line_of_row.size() + 1); size > most) {
      require_within_limit("order", static_cast<double>(size), lines.at("the length of the list"));
    }
    if (table.columns.empty()) table.columns.resize(row.size());
    if (row.size() != table.columns.size()) {
      lines.fail(fmt::format("this line has {} numbers, but line {} has {}", row.size(),
                             table.line_of_row[0], table.columns.size()));
    }
    for (std::size_t j = 0; j < row.size(); ++j) table.columns[j].push_back(row[j]);
    table.line_of_row.push_back(lines.number());
  }
  if (table.columns.empty()) lines.fail("the file holds no numbers");
  return table;
}

}  // namespace

NumberTable read_numbers(const Source& source) {
  return has_matrix_market_banner(source) ? market_numbers(source) : bare_numbers(source);
}

}  // namespace sparsecube
