#pragma once

#include <span>
#include <vector>

#include "sim/payload.hpp"

namespace sparsecube {

template <class Container>
Index length(const Container& items) {
  return static_cast<Index>(items.size());
}

/// Lists of indices, stored end to end: the columns of a pattern, or the neighbours of vertices.
struct Lists {
  std::vector<Count> pointers{0};
  std::vector<Index> indices;

  Index count() const { return length(pointers) - 1; }
  Count entries() const { return pointers.back(); }
  Index size(Index j) const { return static_cast<Index>(pointers[j + 1] - pointers[j]); }
  std::span<const Index> operator[](Index j) const {
    return {indices.data() + pointers[j], indices.data() + pointers[j + 1]};
  }
  /// Closes the list made of the indices appended since the last call.
  void end_list() { pointers.push_back(static_cast<Count>(indices.size())); }

  bool operator==(const Lists&) const = default;
};

/// For each index below `count`, the lists that hold it, ascending.
Lists transpose(const Lists& lists, Index count);

/// For each key below `count`, the positions in `keys` that hold it, ascending. Skips negative
/// keys.
Lists group_by(std::span<const Index> keys, Index count);

/// A matrix stored by columns. Within a column, rows ascend and none is repeated.
struct SparseMatrix {
  Index rows = 0;
  Lists pattern;
  std::vector<double> values;

  Index columns() const { return pattern.count(); }
  Count nonzeros() const { return pattern.entries(); }
  std::span<const Index> rows_of(Index j) const { return pattern[j]; }
  std::span<const double> values_of(Index j) const {
    return {values.data() + pattern.pointers[j], values.data() + pattern.pointers[j + 1]};
  }

  bool operator==(const SparseMatrix&) const = default;
};

struct Entry {
  Index row = 0;
  Index column = 0;
  double value = 0;
};

/// Entries may come in any order. Repeated ones are summed, and zeros are kept.
SparseMatrix assemble(Index rows, Index columns, std::span<const Entry> entries);
SparseMatrix transpose(const SparseMatrix& a);
std::vector<double> multiply(const SparseMatrix& a, std::span<const double> x);
std::vector<double> multiply_transposed(const SparseMatrix& a, std::span<const double> y);

/// A symmetric matrix, stored as its lower triangle. Diagonal entries may be absent.
struct SymmetricMatrix {
  SparseMatrix lower;

  Index order() const { return lower.rows; }
  /// In both triangles.
  Count nonzeros() const;

  bool operator==(const SymmetricMatrix&) const = default;
};

std::vector<double> multiply(const SymmetricMatrix& a, std::span<const double> x);

/// A·Aᵀ + shift·I, with a full diagonal. Entries that cancel are kept.
SymmetricMatrix normal_matrix(const SparseMatrix& a, double shift);

/// A graph as the ascending lists of each vertex's neighbours, without loops.
using Graph = Lists;
Graph graph_of(const SymmetricMatrix& a);

/// The k-th entry is the column that is eliminated k-th.
using Permutation = std::vector<Index>;
Permutation identity_permutation(Index size);
Permutation inverse(std::span<const Index> order);
SymmetricMatrix permute(const SymmetricMatrix& a, std::span<const Index> order);
Graph permute(const Graph& graph, std::span<const Index> order);

}  // namespace sparsecube
