#include "tools/heuristics/answers.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/errors.hpp"

namespace sparsecube {
namespace {

/// The k-th entry, which must be one of `count` whole numbers from `first` on, less `first`.
Index entry_among(const GivenArray& given, Index k, const char* what, Index first, Index count) {
  const double value = given.values[k];
  if (value >= first && value - first < count && value == std::floor(value)) {
    return static_cast<Index>(value) - first;
  }
  throw RunError(fmt::format("{} is {}, but the {} are {} to {}", given.locate(k), value, what,
                             first, first + count - 1));
}

void require_entry_for_each_column(const GivenArray& given, Index columns) {
  if (length(given.values) == columns) return;
  throw RunError(fmt::format("{} has {} entries, but the matrix has {} columns", given.name,
                             given.values.size(), columns));
}

/// Checks the array's length, and has its entries named after their tasks.
GivenArray with_entry_for_each(GivenArray given, const ToPlace& wanted) {
  const Index entries = length(given.values);
  if (!wanted.are_tasks) {
    require_entry_for_each_column(given, wanted.count);
    return given;
  }
  if (entries != wanted.count) {
    throw RunError(fmt::format(
        "{} has {} entries, but the graph has {} tasks, so {}", given.name, entries, wanted.count,
        entries < wanted.count ? fmt::format("task {} has none", entries)
                               : fmt::format("there is no task {}", wanted.count)));
  }
  given.locate = [locate = given.locate](Index k) {
    return fmt::format("for task {}, {}", k, locate(k));
  };
  return given;
}

}  // namespace

GivenArray answered(const std::string& name, std::span<const double> values) {
  return {values, name, [name](Index k) { return fmt::format("{}[{}]", name, k); }};
}

Mapping checked_mapping(const ToPlace& wanted, std::span<const double> owner,
                        std::optional<std::span<const double>> priority,
                        const std::string& owner_name, const std::string& priority_name) {
  Mapping mapping;
  mapping.owner = checked_owners(answered(owner_name, owner), wanted);
  if (!priority) return mapping;
  const GivenArray given = with_entry_for_each(answered(priority_name, *priority), wanted);
  for (Index k = 0; k < wanted.count; ++k) {
    if (std::isnan(given.values[k])) {
      throw RunError(given.locate(k) + " is nan, but must be a number");
    }
  }
  mapping.priority.assign(priority->begin(), priority->end());
  return mapping;
}

std::vector<Index> checked_owners(const GivenArray& given, const ToPlace& wanted) {
  const GivenArray whole = with_entry_for_each(given, wanted);
  std::vector<Index> owner(wanted.count);
  for (Index k = 0; k < wanted.count; ++k)
    owner[k] = entry_among(whole, k, "nodes", 0, wanted.nodes);
  return owner;
}

Permutation checked_order(const GivenArray& given, Index columns, Index first) {
  require_entry_for_each_column(given, columns);
  constexpr Index unseen = -1;
  std::vector<Index> place(columns, unseen);
  Permutation order(columns);
  for (Index k = 0; k < columns; ++k) {
    order[k] = entry_among(given, k, "columns", first, columns);
    if (place[order[k]] != unseen) {
      throw RunError(fmt::format("{} is {}, but so is {}, and each column must come just once",
                                 given.locate(k), given.values[k], given.locate(place[order[k]])));
    }
    place[order[k]] = k;
  }
  return order;
}

}  // namespace sparsecube
