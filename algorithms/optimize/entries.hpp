#pragma once

#include <span>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// Calls visit(row, column, value) for each stored entry, column by column.
template <class Visit>
void for_each_entry(const SparseMatrix& a, Visit visit) {
  Count p = 0;
  for (Index j = 0; j < a.columns(); ++j) {
    for (const Index i : a.rows_of(j)) visit(i, j, a.values[p++]);
  }
}

inline void append_column(SparseMatrix& a, std::span<const Index> rows,
                          std::span<const double> values) {
  a.pattern.indices.insert(a.pattern.indices.end(), rows.begin(), rows.end());
  a.values.insert(a.values.end(), values.begin(), values.end());
  a.pattern.end_list();
}

/// A symmetric matrix with both of its triangles stored.
inline SparseMatrix both_triangles(const SymmetricMatrix& a) {
  std::vector<Entry> entries;
  for_each_entry(a.lower, [&](Index i, Index j, double value) {
    entries.push_back({i, j, value});
    if (i != j) entries.push_back({j, i, value});
  });
  return assemble(a.order(), a.order(), entries);
}

}  // namespace sparsecube
