#pragma once

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "algorithms/mapping/mapping.hpp"

namespace sparsecube {

/// A set of small numbers that gives up its least.
class LeastFirst {
 public:
  void reset(std::size_t limit) {
    words_.assign(limit / 64 + 1, 0);
    lowest_ = size_ = 0;
  }
  bool empty() const { return size_ == 0; }
  /// The levels of a heap of that size.
  int depth() const { return static_cast<int>(std::bit_width(size_)); }

  /// Returns whether it is new.
  bool insert(Index number) {
    const bool is_new = (word(number) & bit(number)) == 0;
    word(number) |= bit(number);
    size_ += is_new;
    lowest_ = std::min<std::size_t>(lowest_, number / 64U);
    return is_new;
  }
  void erase(Index number) {
    size_ -= (word(number) & bit(number)) != 0;
    word(number) &= ~bit(number);
  }
  Index take() {
    while (words_[lowest_] == 0) ++lowest_;
    const auto least = static_cast<Index>(64 * lowest_ + std::countr_zero(words_[lowest_]));
    erase(least);
    return least;
  }

 private:
  std::uint64_t& word(Index number) { return words_[number / 64U]; }
  static std::uint64_t bit(Index number) { return std::uint64_t{1} << (number % 64U); }

  std::vector<std::uint64_t> words_;
  std::size_t lowest_ = 0;  ///< all words before it are zero
  std::size_t size_ = 0;
};

/// For each node, the columns that it owns or updates, numbered from 0 in the order of urgency.
class ModelTargets {
 public:
  struct Target {
    Index column = 0;
    Index awaited = 0;     ///< its updates on this node, and the sums that come from others
    Index sources = 0;     ///< that are finished and not yet applied
    bool has_sum = false;  ///< the node has begun a sum for it
    Count products = 0;    ///< of those sources
  };

  explicit ModelTargets(const MappingProblem& problem)
      : by_row_(transpose(problem.pattern(), problem.columns())),
        place_in_rows_(by_row_.entries()),
        numbers_(by_row_.entries()),
        at_home_(problem.columns()),
        seen_(problem.nodes()),
        targets_(problem.nodes()) {
    std::vector<Count> next = by_row_.pointers;
    for (Count entry = 0; entry < by_row_.entries(); ++entry) {
      place_in_rows_[entry] = next[problem.pattern().indices[entry]]++;
    }
  }

  /// `order` lists the columns by urgency. `node_for(j, k)` computes cmod(j, k).
  template <class NodeFor>
  void find(std::span<const Index> order, std::span<const Index> owner, NodeFor node_for) {
    for (std::vector<Target>& own : targets_) own.clear();
    for (Seen& seen : seen_) seen = {};
    std::vector<int> nodes(seen_.size() + 1);
    for (const Index j : order) {
      std::size_t count = 1;
      nodes[0] = owner[j];
      seen_[owner[j]].sources = 1;
      for (Count at = by_row_.pointers[j], end = by_row_.pointers[j + 1]; at < end; ++at) {
        const int node = nodes[count] = node_for(j, by_row_.indices[at]);
        numbers_[at] = seen_[node].targets;
        count += seen_[node].sources++ == 0;
      }
      at_home_[j] = seen_[owner[j]].targets;
      seen_[owner[j]].sources += static_cast<Index>(count) - 2;
      for (const int node : std::span(nodes).first(count)) {
        targets_[node].push_back({j, std::exchange(seen_[node].sources, 0)});
        ++seen_[node].targets;
      }
    }
  }

  std::span<Target> of(int node) { return targets_[node]; }
  /// The number of an entry's row on the node that applies the entry.
  Index number_of(Count entry) const { return numbers_[place_in_rows_[entry]]; }
  /// The number of a column on its owner.
  Index at_home(Index j) const { return at_home_[j]; }

 private:
  struct Seen {
    Index targets = 0, sources = 0;
  };

  Lists by_row_;
  std::vector<Count> place_in_rows_;
  std::vector<Index> numbers_, at_home_;
  std::vector<Seen> seen_;
  std::vector<std::vector<Target>> targets_;
};

}  // namespace sparsecube
