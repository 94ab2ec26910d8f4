#pragma once

#include <limits>
#include <string>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// How the constraints of a structured program fall into a tree of blocks, each numbered below its
/// parent. The fewer columns that blocks share with others than their ancestors, the better.
struct BlockTree {
  std::vector<Index> parent;        ///< -1 at the root, which holds the linking rows and comes last
  std::vector<Index> block_of_row;  ///< empty if no structure is known
};

/// A linear or quadratic program, as its file states it: minimize or maximize
/// constant + cᵀx + ½xᵀQx with row_lower ≤ Ax ≤ row_upper and column_lower ≤ x ≤ column_upper.
struct Program {
  SparseMatrix matrix;  ///< without explicit zeros
  std::vector<double> objective;
  SymmetricMatrix quadratic;  ///< of order zero in a linear program
  double constant = 0;
  bool maximize = false;
  std::vector<double> row_lower, row_upper;
  std::vector<double> column_lower, column_upper;
  std::vector<std::string> row_names, column_names;  ///< empty in a generated program
  BlockTree blocks;

  Index rows() const { return matrix.rows; }
  Index columns() const { return matrix.columns(); }
  bool is_quadratic() const { return quadratic.lower.nonzeros() > 0; }
};

}  // namespace sparsecube
