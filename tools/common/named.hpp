#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sparsecube {

/// A few things by name, in the order in which they were added.
template <class Thing>
struct Named : std::vector<std::pair<std::string, Thing>> {
  using std::vector<std::pair<std::string, Thing>>::vector;

  /// Null if there is none.
  const Thing* find(std::string_view name) const {
    for (const auto& [own, thing] : *this) {
      if (own == name) return &thing;
    }
    return nullptr;
  }
  bool has(std::string_view name) const { return find(name) != nullptr; }
  /// A copy, or an empty thing if there is none.
  Thing get(std::string_view name) const { return has(name) ? *find(name) : Thing(); }
  /// Adds an empty thing if there is none.
  Thing& operator[](const std::string& name) {
    if (!has(name)) this->emplace_back(name, Thing());
    return const_cast<Thing&>(*find(name));
  }

  Named without(const std::vector<std::string_view>& names) const {
    Named rest = *this;
    std::erase_if(rest, [&](const auto& item) { return std::ranges::count(names, item.first); });
    return rest;
  }
};

}  // namespace sparsecube
