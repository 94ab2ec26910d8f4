#pragma once

#include <vector>

#include "algorithms/sparse/elimination.hpp"

namespace sparsecube {

/// Sums over the rows and columns of a factor's pattern. A column whose rows are its parent and its
/// parent's rows takes one step, so a sum costs little more than one step a column.
class PatternSums {
 public:
  PatternSums(const std::vector<Index>& parent, const Lists& pattern)
      : parent_(parent), pattern_(pattern) {}

  /// For each column, the sum of x[i] over its rows i.
  std::vector<double> over_rows(const std::vector<double>& x) const {
    std::vector<double> sums(x.size());
    for (Index j = length(x) - 1; j >= 0; --j) {
      if (continues(j)) {
        sums[j] = x[parent_[j]] + sums[parent_[j]];
      } else {
        for (const Index i : pattern_[j]) sums[j] += x[i];
      }
    }
    return sums;
  }

  /// For each row, the sum of x[j] over its columns j.
  std::vector<double> over_columns(std::vector<double> x) const {
    std::vector<double> sums(x.size());
    for (Index j = 0; j < length(x); ++j) {
      if (continues(j)) {
        sums[parent_[j]] += x[j];
        x[parent_[j]] += x[j];
      } else {
        for (const Index i : pattern_[j]) sums[i] += x[j];
      }
    }
    return sums;
  }

 private:
  bool continues(Index j) const {
    return parent_[j] != no_parent && pattern_.size(j) == pattern_.size(parent_[j]) + 1;
  }

  const std::vector<Index>& parent_;
  const Lists& pattern_;
};

}  // namespace sparsecube
