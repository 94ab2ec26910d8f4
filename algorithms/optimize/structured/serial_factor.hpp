#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/factor/local_factor.hpp"
#include "algorithms/factor/row_lists.hpp"

namespace sparsecube {

/// The factor's diagonal entry for a pivot that should be positive, and is what is left of the
/// entry `original`. A pivot that the rule finds too small is replaced.
double safe_diagonal(const PivotRule& rule, double pivot, double original);

/// Columns `first` to `end` - 1.
struct ColumnRange {
  Index first = 0;
  Index end = 0;
};

/// A sparse factor L·S·Lᵀ that lies on one node, and is computed left-looking, column by column.
class SerialFactor {
 public:
  /// Right-hand sides that the host carries through a solve together.
  static constexpr int lanes = 8;
  using Lanes = std::array<double, lanes>;

  /// Every row of `share` must be one of its columns. `signs` is the diagonal of S, or empty.
  SerialFactor(sim::Node& node, const Share& share, std::span<const double> signs = {});

  Index order() const { return length(share_.columns); }

  /// Starts a factorization. `add_column(j, dense)` adds the matrix's column j, from the diagonal
  /// down, into a vector of zeros.
  void load(const std::function<void(Index, std::span<double>)>& add_column);
  /// Takes from the range the updates by those earlier columns for which `counts` holds.
  void update(ColumnRange range, const std::function<bool(Index)>& counts);
  /// Finishes the range's columns, after any updates that are still due. Ranges must ascend.
  void eliminate(ColumnRange range, const PivotRule& rule);

  /// The range's entries, and the diagonal that was loaded, for summing over nodes.
  std::vector<double> pack(ColumnRange range) const;
  void unpack(ColumnRange range, std::span<const double> packed);

  /// The range's part of solving L·y = x in place.
  void forward(ColumnRange range, std::span<double> x) const;
  /// Solves S·Lᵀ·y = x in place.
  void backward(std::span<double> x) const;
  /// Solves L·Lᵀ·y = x in place for the first `used` lanes, and charges each in full.
  void solve(std::span<Lanes> x, int used) const;

 private:
  double sign(Index j) const { return signs_.empty() ? 1 : signs_[j]; }
  Count start(Index j) const { return share_.slots.pointers[j]; }
  void update_column(Index j, const std::function<bool(Index)>& counts);
  void charge_substitution(ColumnRange range, Count times) const;

  sim::Node& node_;
  const Share& share_;
  std::span<const double> signs_;
  std::vector<double> values_, original_;
  std::vector<double> dense_;  ///< all zero between two columns
  std::optional<RowLists> lists_;
  sim::Reservation memory_;
};

/// The share of a node that holds all of a factor, given the rows below the diagonal.
Share whole_factor(const Lists& pattern);

}  // namespace sparsecube
