#include "tools/heuristics/checked_factor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/errors.hpp"

namespace sparsecube {

CheckedFactor::CheckedFactor(sim::Node& node, LocalFactor& factor)
    : node_(node),
      factor_(factor),
      aggregator_(node, factor),
      sources_(factor.share().rows.size()),
      divided_(factor.columns()),
      memory_(node.hold({.integers = length(sources_) + 2 * Count{factor.columns()}})) {
  for (Index c = 0; c < factor.columns(); ++c) {
    const std::span<const Index> slots = factor.share().slots[c];
    for (Index place = 1; place < length(slots); ++place) {
      sources_[slots[place]].push_back({c, place});
    }
  }
}

Index CheckedFactor::own(Index j) const {
  if (factor_.layout().owner(j) == node_.id()) return factor_.share().local_column(j);
  throw InputError(fmt::format("column {} belongs to node {}, and not to node {}", j,
                               factor_.layout().owner(j), node_.id()));
}

std::vector<double> CheckedFactor::update_to(Index j) {
  const Share& share = factor_.share();
  node_.label(j);
  if (!std::ranges::binary_search(share.rows, j) || sources_[share.slot_of(j)].empty()) {
    return std::vector<double>(factor_.layout().pattern.size(j) + 1);
  }
  const std::vector<Aggregator::Source>& sources = sources_[share.slot_of(j)];
  for (const auto [c, place] : sources) {
    if (divided_[c]) continue;
    throw InputError(
        fmt::format("column {} updates column {}; divide it first", share.columns[c], j));
  }
  return aggregator_.update_to(j, sources);
}

std::vector<double> CheckedFactor::sum(std::vector<double> update,
                                       const std::vector<double>& other) {
  if (update.size() != other.size()) {
    throw InputError(
        fmt::format("updates of {} and {} entries cannot be added", update.size(), other.size()));
  }
  aggregator_.add(update, other);
  return update;
}

void CheckedFactor::subtract(Index j, const std::vector<double>& update) {
  if (update.size() != column(j).size()) {
    throw InputError(fmt::format("the update has {} entries, but column {} has {}", update.size(),
                                 j, column(j).size()));
  }
  node_.label(j);
  aggregator_.subtract(column(j), update);
}

void CheckedFactor::divide(Index j) {
  const Index c = own(j);
  if (divided_[c]) throw InputError(fmt::format("column {} has been divided already", j));
  divided_[c] = true;
  node_.label(j);
  factor_.divide_column(node_, c);
}

}  // namespace sparsecube
