#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "tools/common/csv.hpp"
#include "tools/common/html.hpp"
#include "tools/problems/files.hpp"
#include "tools/report/print/cells.hpp"
#include "tools/report/print/print.hpp"

namespace sparsecube::report {
namespace {

bool is_in_percent(const Table::Column& column) {
  return column.format == Format::percent || column.format == Format::signed_percent;
}

std::string csv_cell(const Cell& cell, const Table::Column& column) {
  if (const auto* text = std::get_if<std::string>(&cell)) return csv_text_cell(*text);
  const double value = std::get<double>(cell) * (is_in_percent(column) ? 100 : 1);
  return std::isfinite(value) ? fmt::format("{:.12g}", value) : "";
}

std::string classes_of(const Table::Column& column, bool marked) {
  const bool numeric = column.format != Format::text;
  if (numeric && marked) return R"( class="numeric marked")";
  return numeric ? R"( class="numeric")" : marked ? R"( class="marked")" : "";
}

}  // namespace

std::string table_csv(const Table& table) {
  std::vector<std::string> cells;
  for (const Table::Column& column : table.columns) {
    cells.push_back(csv_text_cell(listed({column.group, column.title}) +
                                  (is_in_percent(column) ? " (%)" : "")));
  }
  std::string text = fmt::format("{}\n", fmt::join(cells, ","));
  for (const std::vector<Cell>& row : table.rows) {
    for (std::size_t k = 0; k < cells.size(); ++k) {
      cells[k] = k < row.size() ? csv_cell(row[k], table.columns[k]) : "";
    }
    text += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return text;
}

std::string table_html(const Table& table) {
  std::string groups;
  for (const Span& span : spans_of(table)) {
    groups += span.title.empty() ? fmt::format(R"(<td colspan="{}"></td>)", span.count)
                                 : fmt::format(R"(<th colspan="{}" scope="colgroup">{}</th>)",
                                               span.count, html::escaped(span.title));
  }
  std::string text = "<table>\n<thead>\n" + (groups.empty() ? "" : "<tr>" + groups + "</tr>\n");
  text += "<tr>";
  for (const Table::Column& column : table.columns) {
    text += fmt::format(R"(<th scope="col"{}>{}</th>)", classes_of(column, false),
                        html::escaped(column.title));
  }
  text += "</tr>\n</thead>\n<tbody>\n";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    text += "<tr>";
    for (std::size_t k = 0; k < table.columns.size(); ++k) {
      const std::vector<Cell>& cells = table.rows[row];
      text += fmt::format(
          "<td{}>{}</td>", classes_of(table.columns[k], table.marked.contains({row, k})),
          k < cells.size() ? html::escaped(cell_text(cells[k], table.columns[k])) : "");
    }
    text += "</tr>\n";
  }
  return text + "</tbody>\n</table>\n";
}

void write_table(const std::filesystem::path& folder, const std::string& name, const Table& table,
                 ReportOutcome& outcome) {
  for (const auto& [extension, text] :
       {std::pair{".csv", table_csv(table)}, {".tex", table_latex(table)}}) {
    outcome.files.push_back("tables/" + name + extension);
    write_file(folder / outcome.files.back(), text);
  }
}

}  // namespace sparsecube::report
