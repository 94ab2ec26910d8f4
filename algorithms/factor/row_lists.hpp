#pragma once

#include <utility>
#include <vector>

#include "algorithms/factor/layout.hpp"

namespace sparsecube {

/// Walks a node's entries row by row although they are stored by columns. Each finished column
/// waits in a linked list at the next row in which it has an entry (George and Liu 1981).
class RowLists {
 public:
  explicit RowLists(const Share& share)
      : slots_(share.slots),
        head_(share.rows.size(), end),
        next_(share.columns.size()),
        place_(share.columns.size()) {}

  Count integers() const { return Count{length(head_)} + 2 * Count{length(next_)}; }
  bool has_entries(Index slot) const { return head_[slot] != end; }

  /// Lets own column c take part, from its first entry below the diagonal.
  void add(Index c) { wait_at(c, 1); }

  /// Calls visit(c, place) for each added column c that has its place-th entry in this row. Rows
  /// must be visited in ascending order. Returns the number of entries.
  template <class Visit>
  Count visit_row(Index slot, Visit visit) {
    Count entries = 0;
    for (Index c = std::exchange(head_[slot], end); c != end; ++entries) {
      const Index following = next_[c];
      visit(c, place_[c]);
      wait_at(c, place_[c] + 1);
      c = following;
    }
    return entries;
  }

 private:
  static constexpr Index end = -1;

  void wait_at(Index c, Index place) {
    if (place == slots_.size(c)) return;
    place_[c] = place;
    next_[c] = std::exchange(head_[slots_[c][place]], c);
  }

  const Lists& slots_;
  std::vector<Index> head_, next_, place_;
};

}  // namespace sparsecube
