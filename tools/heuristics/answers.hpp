#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

/// Checks of the arrays that users' files and programs give. Each throws RunError at the first bad
/// entry.
namespace sparsecube {

struct GivenArray {
  std::span<const double> values;
  std::string name;                          ///< of the whole, in messages
  std::function<std::string(Index)> locate;  ///< names an entry, such as "owner[3]"
};

void require_entry_for_each_column(const GivenArray& given, Index columns);
std::vector<Index> checked_owners(const GivenArray& given, Index columns, int nodes);
/// `first` is the number that the array gives the first column.
Permutation checked_order(const GivenArray& given, Index columns, Index first);

}  // namespace sparsecube
