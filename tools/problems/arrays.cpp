#include "tools/problems/arrays.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "tools/problems/formats/formats.hpp"

namespace sparsecube {
namespace {

std::string market_heading(std::string_view kind, std::string comment) {
  std::replace_if(
      comment.begin(), comment.end(), [](char c) { return c == '\n' || c == '\r'; }, ' ');
  return fmt::format("%%MatrixMarket matrix {} general\n{}", kind,
                     comment.empty() ? "" : "% " + comment + "\n");
}

}  // namespace

NumberTable read_number_table(const std::filesystem::path& path) {
  return read_numbers(problem_text(read_stored(path)));
}

std::vector<double> read_vector(const std::filesystem::path& path) {
  NumberTable table = read_number_table(path);
  if (table.columns.size() == 1) return std::move(table.columns[0]);
  if (table.line_of_row.size() != 1) {
    throw InputError(fmt::format("{}: expected one row or one column, but found {} by {} numbers",
                                 path.string(), table.line_of_row.size(), table.columns.size()));
  }
  std::vector<double> row;
  row.reserve(table.columns.size());
  for (const auto& column : table.columns) row.push_back(column[0]);
  return row;
}

std::string real_array_text(const std::vector<std::span<const double>>& columns,
                            const std::string& comment) {
  std::string text = market_heading("array real", comment);
  text += fmt::format("{} {}\n", columns.empty() ? 0 : columns[0].size(), columns.size());
  for (const auto column : columns) {
    for (const double value : column) fmt::format_to(std::back_inserter(text), "{}\n", value);
  }
  return text;
}

std::string integer_array_text(std::span<const Index> values, const std::string& comment) {
  std::string text = market_heading("array integer", comment);
  text += fmt::format("{} 1\n", values.size());
  for (const Index value : values) fmt::format_to(std::back_inserter(text), "{}\n", value);
  return text;
}

std::string coordinate_text(const SparseMatrix& matrix, const std::string& comment) {
  std::string text = market_heading("coordinate real", comment);
  text += fmt::format("{} {} {}\n", matrix.rows, matrix.columns(), matrix.nonzeros());
  for (Index j = 0; j < matrix.columns(); ++j) {
    for (Index k = 0; k < matrix.pattern.size(j); ++k) {
      fmt::format_to(std::back_inserter(text), "{} {} {}\n", matrix.rows_of(j)[k] + 1, j + 1,
                     matrix.values_of(j)[k]);
    }
  }
  return text;
}

}  // namespace sparsecube
