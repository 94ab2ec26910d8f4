#include "algorithms/sparse/matrix.hpp"

#include <algorithm>
#include <numeric>

namespace sparsecube {
namespace {

/// Room for lists of the given sizes. Turns `sizes` into the place of each list's next entry.
Lists lists_of_sizes(std::vector<Count>& sizes) {
  Lists lists;
  lists.pointers.resize(sizes.size() + 1);
  std::partial_sum(sizes.begin(), sizes.end(), lists.pointers.begin() + 1);
  lists.indices.resize(lists.entries());
  std::copy_n(lists.pointers.begin(), sizes.size(), sizes.begin());
  return lists;
}

void sum_repeated_entries(SparseMatrix& a) {
  auto& [pointers, rows] = a.pattern;
  Count kept = 0;
  for (Index j = 0; j < a.columns(); ++j) {
    const Count first = kept;
    for (Count p = pointers[j]; p < pointers[j + 1]; ++p) {
      if (kept > first && rows[kept - 1] == rows[p]) {
        a.values[kept - 1] += a.values[p];
      } else {
        rows[kept] = rows[p];
        a.values[kept++] = a.values[p];
      }
    }
    pointers[j] = first;
  }
  pointers.back() = kept;
  rows.resize(kept);
  a.values.resize(kept);
}

template <class Visit>
void for_each_entry(const SparseMatrix& a, Visit visit) {
  for (Index j = 0; j < a.columns(); ++j) {
    for (Count p = a.pattern.pointers[j]; p < a.pattern.pointers[j + 1]; ++p) {
      visit(a.pattern.indices[p], j, a.values[p]);
    }
  }
}

}  // namespace

Lists transpose(const Lists& lists, Index count) {
  std::vector<Count> next(count);
  for (const Index i : lists.indices) ++next[i];
  Lists result = lists_of_sizes(next);
  for (Index j = 0; j < lists.count(); ++j) {
    for (const Index i : lists[j]) result.indices[next[i]++] = j;
  }
  return result;
}

Lists group_by(std::span<const Index> keys, Index count) {
  std::vector<Count> next(count);
  for (const Index key : keys) {
    if (key >= 0) ++next[key];
  }
  Lists result = lists_of_sizes(next);
  for (Index j = 0; j < length(keys); ++j) {
    if (keys[j] >= 0) result.indices[next[keys[j]]++] = j;
  }
  return result;
}

SparseMatrix transpose(const SparseMatrix& a) {
  std::vector<Count> next(a.rows);
  for (const Index i : a.pattern.indices) ++next[i];
  SparseMatrix result{a.columns(), lists_of_sizes(next), std::vector<double>(a.values.size())};
  for_each_entry(a, [&](Index i, Index j, double value) {
    result.pattern.indices[next[i]] = j;
    result.values[next[i]++] = value;
  });
  return result;
}

SparseMatrix assemble(Index rows, Index columns, std::span<const Entry> entries) {
  std::vector<Count> next(rows);
  for (const Entry& entry : entries) ++next[entry.row];
  SparseMatrix by_row{columns, lists_of_sizes(next), std::vector<double>(entries.size())};
  for (const Entry& entry : entries) {
    by_row.pattern.indices[next[entry.row]] = entry.column;
    by_row.values[next[entry.row]++] = entry.value;
  }
  SparseMatrix result = transpose(by_row);
  sum_repeated_entries(result);
  return result;
}

std::vector<double> multiply(const SparseMatrix& a, std::span<const double> x) {
  std::vector<double> y(a.rows);
  for_each_entry(a, [&](Index i, Index j, double value) { y[i] += value * x[j]; });
  return y;
}

std::vector<double> multiply_transposed(const SparseMatrix& a, std::span<const double> y) {
  std::vector<double> x(a.columns());
  for_each_entry(a, [&](Index i, Index j, double value) { x[j] += value * y[i]; });
  return x;
}

Count SymmetricMatrix::nonzeros() const {
  Count total = 0;
  for_each_entry(lower, [&](Index i, Index j, double /*value*/) { total += i == j ? 1 : 2; });
  return total;
}

std::vector<double> multiply(const SymmetricMatrix& a, std::span<const double> x) {
  std::vector<double> y(a.order());
  for_each_entry(a.lower, [&](Index i, Index j, double value) {
    y[i] += value * x[j];
    if (i != j) y[j] += value * x[i];
  });
  return y;
}

SymmetricMatrix normal_matrix(const SparseMatrix& a, double shift) {
  const SparseMatrix by_row = transpose(a);
  SparseMatrix lower{.rows = a.rows};
  std::vector<Index>& rows = lower.pattern.indices;
  std::vector<double> sum(a.rows);
  std::vector<Index> seen_in(a.rows, -1);
  // Rows are visited in order, so each column's cursor stands at the current row.
  std::vector<Count> cursor(a.pattern.pointers);
  for (Index j = 0; j < a.rows; ++j) {
    rows.push_back(j);
    seen_in[j] = j;
    sum[j] = shift;
    for (const Index k : by_row.rows_of(j)) {
      const double multiplier = a.values[cursor[k]];
      for (Count p = cursor[k]++; p < a.pattern.pointers[k + 1]; ++p) {
        const Index i = a.pattern.indices[p];
        if (seen_in[i] != j) {
          seen_in[i] = j;
          sum[i] = 0;
          rows.push_back(i);
        }
        sum[i] += multiplier * a.values[p];
      }
    }
    std::sort(rows.begin() + lower.pattern.entries(), rows.end());
    lower.pattern.end_list();
    for (const Index i : lower.rows_of(j)) lower.values.push_back(sum[i]);
  }
  return {std::move(lower)};
}

Graph graph_of(const SymmetricMatrix& a) {
  const Lists upper = transpose(a.lower.pattern, a.order());
  Graph graph;
  graph.indices.reserve(2 * a.lower.nonzeros());
  for (Index j = 0; j < a.order(); ++j) {
    for (const auto half : {upper[j], a.lower.rows_of(j)}) {
      std::remove_copy(half.begin(), half.end(), std::back_inserter(graph.indices), j);
    }
    graph.end_list();
  }
  return graph;
}

Permutation identity_permutation(Index size) {
  Permutation order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

Permutation inverse(std::span<const Index> order) {
  Permutation position(order.size());
  for (Index k = 0; k < length(order); ++k) position[order[k]] = k;
  return position;
}

SymmetricMatrix permute(const SymmetricMatrix& a, std::span<const Index> order) {
  const Permutation position = inverse(order);
  std::vector<Entry> entries;
  entries.reserve(a.lower.nonzeros());
  for_each_entry(a.lower, [&](Index i, Index j, double value) {
    const auto [column, row] = std::minmax(position[i], position[j]);
    entries.push_back({row, column, value});
  });
  return {assemble(a.order(), a.order(), entries)};
}

Graph permute(const Graph& graph, std::span<const Index> order) {
  const Permutation position = inverse(order);
  Graph unsorted;
  unsorted.indices.reserve(graph.indices.size());
  for (const Index vertex : order) {
    for (const Index neighbour : graph[vertex]) unsorted.indices.push_back(position[neighbour]);
    unsorted.end_list();
  }
  return transpose(unsorted, graph.count());
}

}  // namespace sparsecube
