#include "tools/report/print/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace sparsecube::report {
namespace {

std::string with_commas(double value) {
  std::string text = fmt::format("{:.0f}", value);
  for (auto at = std::ssize(text) - 3; at > (value < 0 ? 1 : 0); at -= 3) text.insert(at, ",");
  return text;
}

}  // namespace

std::string cell_text(const Cell& cell, const Table::Column& column) {
  if (const auto* text = std::get_if<std::string>(&cell)) return *text;
  const double value = std::get<double>(cell);
  if (!std::isfinite(value)) return "";
  if (std::abs(value) >= 1e15) return fmt::format("{:.4g}", value);
  const int decimals = column.decimals < 0 ? 1 : column.decimals;
  if (column.format == Format::percent) return fmt::format("{:.{}f}%", 100 * value, decimals);
  if (column.format == Format::signed_percent)
    return fmt::format("{:+.{}f}%", 100 * value, decimals);
  if (column.format == Format::count) return with_commas(value);
  if (column.decimals >= 0) return fmt::format("{:.{}f}", value, decimals);
  return std::abs(value) >= 999.95 ? with_commas(value) : fmt::format("{:#.4g}", value);
}

std::vector<Span> spans_of(const Table& table) {
  std::vector<Span> spans;
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    const std::string& group = table.columns[k].group;
    if (spans.empty() || spans.back().title != group) spans.push_back({group, k});
    ++spans.back().count;
  }
  if (spans.size() == 1 && spans.front().title.empty()) spans.clear();
  return spans;
}

}  // namespace sparsecube::report
