#pragma once

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <functional>
#include <vector>

#include "algorithms/random.hpp"
#include "algorithms/sparse/matrix.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube::test {

/// A diagonally dominant matrix with an entry in row i and column j < i where `joins(i, j)`.
inline SymmetricMatrix matrix_where(Index n, const std::function<bool(Index, Index)>& joins) {
  std::vector<Entry> entries;
  for (Index i = 0; i < n; ++i) {
    entries.push_back({i, i, n + 1.0});
    for (Index j = 0; j < i; ++j) {
      if (joins(i, j)) entries.push_back({i, j, -1.0 / (1 + (i + 2 * j) % 5)});
    }
  }
  return {assemble(n, n, entries)};
}

inline SymmetricMatrix clique(Index n) {
  return matrix_where(n, [](Index, Index) { return true; });
}

inline SymmetricMatrix grid(Index side) {
  return matrix_where(side * side,
                      [=](Index i, Index j) { return i - j == side || (i - j == 1 && i % side); });
}

/// A star, a clique, a path, isolated vertices, two interleaved cliques, and a single vertex.
inline std::vector<SymmetricMatrix> awkward_matrices() {
  return {matrix_where(20, [](Index, Index j) { return j == 0; }),
          clique(12),
          matrix_where(20, [](Index i, Index j) { return i == j + 1; }),
          matrix_where(9, [](Index, Index) { return false; }),
          matrix_where(14, [](Index i, Index j) { return (i + j) % 2 == 0; }),
          clique(1)};
}

inline int any_in(int least, int most) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

template <class T>
T one_of(const std::vector<T>& items) {
  return items[any_in(0, length(items) - 1)];
}

/// For a property: from scattered fragments to nearly dense, and often with fewer vertices than
/// nodes.
inline SymmetricMatrix any_matrix() {
  const Index n = any_in(1, 60);
  const double density = any_in(0, 8) / static_cast<double>(n);
  Random random(any_in(0, 1 << 20));
  return matrix_where(n, [&](Index, Index) { return random.uniform() < density; });
}

inline std::vector<double> on_ipsc1(
    int nodes, const std::function<std::vector<double>(sim::Multicomputer&)>& body) {
  return simulate(platform("ipsc1"), {.nodes = nodes}, body);
}

inline const sim::PhaseAccount& phase(const sim::Multicomputer& computer, std::string_view name) {
  for (const sim::PhaseAccount& account : computer.record().phases) {
    if (account.name == name) return account;
  }
  throw std::runtime_error("there was no phase " + std::string(name));
}

}  // namespace sparsecube::test
