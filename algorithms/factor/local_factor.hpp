#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "algorithms/factor/layout.hpp"
#include "sim/node.hpp"

namespace sparsecube {

class LocalBlocks;

/// What a factorization does with a pivot that is too small or has the wrong sign.
struct PivotRule {
  /// How the error for a bad pivot begins. Under MPI only an error's text reaches the host.
  static constexpr std::string_view failure = "the matrix is not positive definite: ";

  /// If false, a pivot that is not positive fails the run, and the other fields are unused.
  bool replace = false;
  /// A pivot is replaced unless it exceeds this share of the diagonal entry that it came from.
  double threshold = 0;
  /// The default is so large that it takes the row out of the system, which suits a dependent one.
  double replacement = 1e128;

  /// The factor's diagonal entry for column j. `pivot` is what is left of the entry `original`.
  double diagonal(const Layout& layout, Index j, double pivot, double original) const;
};

/// A node's columns: those of the matrix before a factorization, and those of the factor after it.
class LocalFactor {
 public:
  LocalFactor(sim::Node& node, const Layout& layout);

  const Layout& layout() const { return layout_; }
  const Share& share() const { return share_; }
  Index columns() const { return length(share_.columns); }

  /// The entries of the c-th own column, diagonal first, as in `share().slots`.
  std::span<double> column(Index c) {
    return std::span(values).subspan(share_.slots.pointers[c], share_.slots.size(c));
  }
  std::span<const double> column(Index c) const {
    return std::span(values).subspan(share_.slots.pointers[c], share_.slots.size(c));
  }

  /// Takes this node's columns from a matrix in elimination order. The host does this, for free.
  void load(const SymmetricMatrix& matrix);
  /// Notes the diagonal that the pivot rule compares with. Call it when `values` hold the matrix.
  void start_factorization(sim::Node& node);
  double original_diagonal(Index c) const { return original_.empty() ? 0 : original_[c]; }
  /// cdiv: turns the c-th own column, which has had all its updates, into a column of the factor.
  void divide_column(sim::Node& node, Index c);

  std::vector<double> values;
  PivotRule pivots;
  /// The node's part of the factor as dense blocks, if any stage works on those.
  std::shared_ptr<LocalBlocks> blocks;

 private:
  const Layout& layout_;
  const Share& share_;
  std::vector<double> original_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
