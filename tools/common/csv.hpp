#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace sparsecube {

struct CsvRow {
  int line = 0;
  std::map<std::string, std::string> cells;  ///< by the column's name in lower case; none is empty

  std::string operator[](const std::string& column) const;
};

/// Reads a table whose header is the first line that has the column `marker`. Cells are divided by
/// commas, semicolons or tabs, as in the header. Throws InputError, starting with `source`.
std::vector<CsvRow> parse_csv(std::string_view text, const std::string& marker,
                              const std::string& source);

/// A cell that a spreadsheet shows as this text, and never takes for a formula.
std::string csv_text_cell(std::string_view text);

}  // namespace sparsecube
