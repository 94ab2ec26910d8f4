#pragma once

#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"
#include "sim/work.hpp"

/// The serial analysis of a symmetric matrix whose graph is numbered in elimination order.
namespace sparsecube {

inline constexpr Index no_parent = -1;

/// Each column's parent: the first row below the diagonal in its column of the factor. Liu's
/// algorithm (1986), with path compression. Adds what it did to `work`, if given.
std::vector<Index> elimination_tree(const Graph& graph, sim::Work* work = nullptr);

/// Children before their parents, and each subtree in one piece.
Permutation postorder(std::span<const Index> parent);

/// The entries below the diagonal in each column of the factor, in nearly linear time however large
/// the factor is (Gilbert, Ng and Peyton 1994).
std::vector<Index> column_counts(const Graph& graph, std::span<const Index> parent);

/// The ascending rows below the diagonal in each column of the factor: those of the matrix, merged
/// with those of the column's children (George and Liu 1981). Adds what it did to `work`, if given.
Lists factor_pattern(const Graph& graph, std::span<const Index> parent, sim::Work* work = nullptr);

/// The multiplications and divisions that a column with `count` entries below the diagonal causes.
constexpr Count column_operations(Count count) { return count * (count + 3) / 2; }
Count factor_operations(const Lists& pattern);

/// For each column, the sum of `weights` over its subtree.
std::vector<double> subtree_sums(std::span<const Index> parent, std::vector<double> weights);

}  // namespace sparsecube
