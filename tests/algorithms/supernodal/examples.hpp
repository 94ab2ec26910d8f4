#pragma once

#include <vector>

#include "algorithms/random.hpp"
#include "algorithms/sparse/matrix.hpp"

namespace sparsecube::test {

/// A matrix with these entries below the diagonal, and a diagonal that dominates them.
inline SymmetricMatrix dominant_matrix(Index order, std::vector<Entry> entries) {
  std::vector<double> diagonal(order, 1);
  for (const Entry& entry : entries) {
    diagonal[entry.row] += std::abs(entry.value);
    diagonal[entry.column] += std::abs(entry.value);
  }
  for (Index j = 0; j < order; ++j) entries.push_back({j, j, diagonal[j]});
  return {assemble(order, order, entries)};
}

inline SymmetricMatrix random_matrix(Index order, double density, Count seed) {
  Random random(seed);
  std::vector<Entry> entries;
  for (Index j = 0; j < order; ++j) {
    for (Index i = j + 1; i < order; ++i) {
      if (random.uniform() < density) entries.push_back({i, j, random.uniform() - 0.5});
    }
  }
  return dominant_matrix(order, std::move(entries));
}

/// The seven-point stencil on a cube.
inline SymmetricMatrix cube_matrix(Index side) {
  std::vector<Entry> entries;
  for (Index j = 0; j < side * side * side; ++j) {
    for (const Index step : {1, side, side * side}) {
      if (j / step % side + 1 < side) entries.push_back({j + step, j, -1.0 - j % 3});
    }
  }
  return dominant_matrix(side * side * side, std::move(entries));
}

/// All ones, with 1 more on the diagonal but only 1e-9 in the last two rows, which nearly agree.
inline SymmetricMatrix cancelling_matrix(Index order) {
  std::vector<Entry> entries;
  for (Index j = 0; j < order; ++j) {
    for (Index i = j; i < order; ++i) entries.push_back({i, j, 1});
    entries.push_back({j, j, j < order - 2 ? 1 : 1e-9});
  }
  return {assemble(order, order, entries)};
}

inline std::vector<double> varied_vector(Index size) {
  std::vector<double> values(size);
  for (Index i = 0; i < size; ++i) values[i] = 1 + i % 7;
  return values;
}

}  // namespace sparsecube::test
