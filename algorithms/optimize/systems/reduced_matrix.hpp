#pragma once

#include <span>
#include <vector>

#include "algorithms/optimize/systems/system.hpp"

namespace sparsecube {

/// A column of c entries alone gives the factor c(c - 1)/2, so refuse that before forming anything.
void admit_longest_column(const SparseMatrix& a, const AnalysisHooks& hooks);

/// What is left of the Newton equations once all columns but the `kept` ones are eliminated:
///
///     [ Aₑ·D·Aₑᵀ + G      Aₖ     ]
///     [      Aₖᵀ      -(Q + Hₖ) ]
///
/// With none kept this is the normal matrix, and with all the augmented one. Its unknowns are the
/// rows, then the kept columns. Q must have entries only in kept columns.
class ReducedMatrix {
 public:
  /// Runs on the host, and analyses the matrix with the problem's stages.
  ReducedMatrix(const SystemProblem& problem, const Ownership& columns, std::vector<Index> kept);

  const Layout& layout() const { return layout_; }
  const std::vector<Index>& kept() const { return kept_; }
  /// The number of products aᵢₖ·aⱼₖ in all product sets.
  Count products() const;
  /// What a node stores in order to form its columns.
  sim::Words storage(int node) const;

  /// Simitçi's Figure 3.5. Forms the node's columns but for G and Hₖ, from all of D as gathered.
  void form(sim::Node& node, std::span<const double> d, LocalFactor& factor) const;

 private:
  /// The size of one node's product sets, and of the entries that never change.
  struct Load {
    Count sets = 0;
    Count products = 0;
    Count constants = 0;
  };

  void link_rows(const SparseMatrix& eliminated, const Ownership& columns);

  std::vector<Index> kept_;
  Layout layout_;
  SymmetricMatrix constant_;  ///< Aₖ and -Q, in elimination order
  std::vector<Load> loads_;

  // The machine stores each product, and is charged so. The host, whose memory would not hold them
  // for every program, multiplies them out anew from these two copies of Aₑ in elimination order.
  SparseMatrix by_column_;
  struct Tail {
    Count first = 0;  ///< in `by_column_`, the entry in this row and those below it
    Index size = 0;
    Index weight = 0;  ///< the column's place in the gathered D
  };
  std::vector<Count> row_pointers_;
  std::vector<Tail> tails_;
};

}  // namespace sparsecube
