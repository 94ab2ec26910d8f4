#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// A view of a dense matrix, stored by columns, that stands for some rows and columns of the
/// factor. Both lists hold ascending positions. Entries above the factor's diagonal mean nothing.
struct Block {
  double* values = nullptr;
  Count stride = 0;
  std::span<const Index> rows;
  std::span<const Index> columns;

  Index height() const { return length(rows); }
  Index width() const { return length(columns); }
  Count size() const { return Count{height()} * width(); }
  double* column(Index c) const { return values + c * stride; }

  Block some_rows(Index first, Index count) const {
    return {values + first, stride, rows.subspan(first, count), columns};
  }
  Block rows_from(Index first) const { return some_rows(first, height() - first); }
  Block some_columns(Index first, Index count) const {
    return {column(first), stride, rows, columns.subspan(first, count)};
  }
  Block columns_from(Index first) const { return some_columns(first, width() - first); }

  /// The entries alone, column after column.
  std::vector<double> packed() const {
    std::vector<double> entries;
    entries.reserve(size());
    for (Index c = 0; c < width(); ++c)
      entries.insert(entries.end(), column(c), column(c) + height());
    return entries;
  }
};

/// The view of entries that lie column after column.
inline Block packed_block(double* values, std::span<const Index> rows,
                          std::span<const Index> columns) {
  return {values, length(rows), rows, columns};
}

/// How many of an ascending list's entries are less than `value`.
inline Index count_below(std::span<const Index> ascending, Index value) {
  return static_cast<Index>(std::lower_bound(ascending.begin(), ascending.end(), value) -
                            ascending.begin());
}

/// The same, if at least `known` are. It is quick when few more are.
inline Index count_below(std::span<const Index> ascending, Index value, Index known) {
  constexpr Index nearby = 8;
  for (const Index end = std::min(known + nearby, length(ascending)); known < end; ++known) {
    if (ascending[known] >= value) return known;
  }
  return known + count_below(ascending.subspan(known), value);
}

}  // namespace sparsecube
