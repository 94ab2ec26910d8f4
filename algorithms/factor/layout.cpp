#include "algorithms/factor/layout.hpp"

#include <algorithm>
#include <numeric>

namespace sparsecube {
namespace {

constexpr Index unseen = -1;

/// `slot` is scratch, with an entry a row, and is all `unseen` before and after.
Share make_share(const Lists& pattern, std::span<const Index> columns, std::vector<Index>& slot) {
  Share share{.columns = {columns.begin(), columns.end()}};
  Count entries = 0;
  const auto see = [&](Index row) {
    if (std::exchange(slot[row], 0) == unseen) share.rows.push_back(row);
  };
  for (const Index j : columns) {
    see(j);
    for (const Index row : pattern[j]) see(row);
    entries += pattern.size(j) + 1;
  }
  std::sort(share.rows.begin(), share.rows.end());
  for (Index s = 0; s < length(share.rows); ++s) slot[share.rows[s]] = s;

  share.column_at.assign(share.rows.size(), Share::not_owned);
  share.slots.indices.reserve(entries);
  for (const Index j : columns) {
    share.column_at[slot[j]] = share.slots.count();
    share.slots.indices.push_back(slot[j]);
    for (const Index row : pattern[j]) share.slots.indices.push_back(slot[row]);
    share.slots.end_list();
  }
  for (const Index row : share.rows) slot[row] = unseen;
  return share;
}

Index place_in(const std::vector<Index>& ascending, Index value) {
  return static_cast<Index>(std::lower_bound(ascending.begin(), ascending.end(), value) -
                            ascending.begin());
}

}  // namespace

Index Share::slot_of(Index row) const { return place_in(rows, row); }

Index Share::local_column(Index j) const { return place_in(columns, j); }

void Layout::distribute() {
  const Lists owned = group_by(mapping.owner, nodes);
  std::vector<Index> slot(columns(), unseen);
  shares.clear();
  for (int node = 0; node < nodes; ++node) shares.push_back(make_share(pattern, owned[node], slot));
  std::vector<Index> row_counts(columns());
  for (const Index row : pattern.indices) ++row_counts[row];
  for (Index j = 0; j < columns(); ++j) shares[owner(j)].row_counts.push_back(row_counts[j]);
  find_remote_users();
}

void Layout::find_remote_users() {
  user_pointers_.assign(columns() + 1, 0);
  for (int node = 0; node < nodes; ++node) {
    for (const Index row : shares[node].rows) user_pointers_[row + 1] += owner(row) != node;
  }
  std::partial_sum(user_pointers_.begin(), user_pointers_.end(), user_pointers_.begin());
  users_.resize(user_pointers_.back());

  std::vector<Count> next(user_pointers_);
  for (int node = 0; node < nodes; ++node) {
    const Share& share = shares[node];
    std::vector<Index> last_column(share.rows.size());
    for (Index c = 0; c < length(share.columns); ++c) {
      for (const Index slot : share.slots[c]) last_column[slot] = share.columns[c];
    }
    for (Index slot = 0; slot < length(share.rows); ++slot) {
      if (share.column_at[slot] != Share::not_owned) continue;
      users_[next[share.rows[slot]]++] = {node, last_column[slot]};
    }
  }
}

Index Layout::separator_columns() const {
  std::vector<bool> shared(columns());
  for (Index j = 0; j < columns(); ++j) {
    const Index up = parent[j];
    if (up != no_parent && (shared[j] || owner(j) != owner(up))) shared[up] = true;
  }
  return static_cast<Index>(std::count(shared.begin(), shared.end(), true));
}

}  // namespace sparsecube
