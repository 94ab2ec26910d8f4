#pragma once

#include "tools/report/charts/chart.hpp"

/// What a table shows, in whatever language it is set.
namespace sparsecube::report {

/// Rounded, and empty if the figure is missing.
std::string cell_text(const Cell& cell, const Table::Column& column);

/// Neighbouring columns under one heading.
struct Span {
  std::string title;
  std::size_t first = 0, count = 0;
};

/// They cover all columns, or there are none if no column has a group.
std::vector<Span> spans_of(const Table& table);

}  // namespace sparsecube::report
