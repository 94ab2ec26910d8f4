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

}  // namespace

GivenArray answered(const std::string& name, std::span<const double> values) {
  return {values, name, [name](Index k) { return fmt::format("{}[{}]", name, k); }};
}

Mapping checked_mapping(const MappingProblem& problem, std::span<const double> owner,
                        std::optional<std::span<const double>> priority,
                        const std::string& owner_name, const std::string& priority_name) {
  Mapping mapping;
  mapping.owner = checked_owners(answered(owner_name, owner), problem.columns(), problem.nodes());
  if (!priority) return mapping;
  require_entry_for_each_column(answered(priority_name, *priority), problem.columns());
  for (const double value : *priority) {
    if (std::isnan(value)) {
      throw RunError(fmt::format("{}[{}] is nan, but must be a number", priority_name,
                                 mapping.priority.size()));
    }
    mapping.priority.push_back(value);
  }
  return mapping;
}

std::vector<Index> checked_owners(const GivenArray& given, Index columns, int nodes) {
  require_entry_for_each_column(given, columns);
  std::vector<Index> owner(columns);
  for (Index j = 0; j < columns; ++j) owner[j] = entry_among(given, j, "nodes", 0, nodes);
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
