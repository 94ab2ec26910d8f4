#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// Numbers names in the order in which they are added. Their text must outlive the table. It is
/// flat because std::unordered_map takes most of an MPS reader's time in allocating and chasing.
class NameTable {
 public:
  Index count() const { return length(names_); }
  std::string_view operator[](Index k) const { return names_[k]; }
  std::vector<std::string> strings() const { return {names_.begin(), names_.end()}; }

  /// -1 if the name is absent.
  Index find(std::string_view name) const { return slots_[slot_of(name)]; }

  /// The name must be absent.
  Index add(std::string_view name) {
    if (2 * names_.size() >= slots_.size()) {
      slots_.assign(2 * slots_.size(), -1);
      for (Index k = 0; k < count(); ++k) slots_[slot_of(names_[k])] = k;
    }
    slots_[slot_of(name)] = count();
    names_.push_back(name);
    return count() - 1;
  }

 private:
  std::size_t slot_of(std::string_view name) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = std::hash<std::string_view>()(name) & mask;
    while (slots_[slot] >= 0 && names_[slots_[slot]] != name) slot = (slot + 1) & mask;
    return slot;
  }

  std::vector<std::string_view> names_;
  std::vector<Index> slots_ = std::vector<Index>(16, -1);
};

}  // namespace sparsecube
