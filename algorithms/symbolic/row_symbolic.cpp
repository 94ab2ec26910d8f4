#include <algorithm>
#include <map>

#include "algorithms/symbolic/on_nodes.hpp"

namespace sparsecube {
namespace {

/// Reads the rows of the factor off the forest: row k is the union of the paths from the entries of
/// the matrix's row k up to k (Theorem 3.5).
class RowWalk {
 public:
  RowWalk(sim::Node& node, const OwnColumns& own, std::span<const Index> parent)
      : node_(node),
        own_(own),
        parent_(parent),
        visited_(parent.size(), no_parent),
        memory_(node.hold({.integers = length(parent)})) {
    node.charge({.word_copies = length(parent), .loop_setups = 1});
  }

  /// Calls visit(j) for each column j with an entry in the c-th own row, and returns their number.
  template <class Visit>
  Index walk(Index c, Visit visit) {
    const Index k = own_.columns[c];
    Index entries = 0;
    for (Index j : own_.rows[c]) {
      for (; j < k && std::exchange(visited_[j], k) != k; j = parent_[j], ++entries) visit(j);
    }
    node_.label(k);
    node_.charge(
        {.index_steps = 2 * Count{own_.rows.size(c)} + 3 * Count{entries}, .loop_setups = 1});
    return entries;
  }

 private:
  sim::Node& node_;
  const OwnColumns& own_;
  std::span<const Index> parent_;
  std::vector<Index> visited_;
  sim::Reservation memory_;
};

/// Marks the columns whose subtrees lie on more than one node. Only their rows can have entries in
/// another node's columns. After a Kernighan-Lin ordering they belong to its separators.
std::vector<bool> find_separator_columns(sim::Node& node, const Mapping& owner,
                                         std::span<const Index> parent) {
  std::vector<bool> shared(parent.size());
  for (Index j = 0; j < length(parent); ++j) {
    const Index up = parent[j];
    if (up != no_parent && (shared[j] || owner[j] != owner[up])) shared[up] = true;
  }
  node.charge({.index_steps = 3 * Count{length(parent)}, .loop_setups = 1});
  return shared;
}

/// For one entry of a linked list.
constexpr Count steps_to_append = 3;
constexpr Count steps_to_read = 2;

/// Copying a linked list of that length into an array.
sim::Work copy_list(Count entries) {
  return {.index_steps = steps_to_read * entries, .word_copies = entries, .loop_setups = 1};
}

/// Some rows' entries, by column. The rows ascend in each.
using PartialColumns = std::map<Index, std::vector<Index>>;

template <class Choose>
PartialColumns transposed_rows(sim::Node& node, const OwnColumns& own, RowWalk& rows,
                               Choose is_chosen) {
  // The node keeps a list for each of the n columns, which it must clear and later go through.
  const Index n = length(own.owner.owner);
  node.charge({.index_steps = n, .word_copies = n, .loop_setups = 2});
  PartialColumns partial;
  for (Index c = 0; c < length(own.columns); ++c) {
    const Index k = own.columns[c];
    if (!is_chosen(k)) continue;
    const Count entries = rows.walk(c, [&](Index j) { partial[j].push_back(k); });
    // As in the figure, an entry joins its row's list, is read from there, and joins its column's.
    node.charge({.index_steps = (2 * steps_to_append + steps_to_read) * entries, .loop_setups = 2});
  }
  return partial;
}

/// Every node gets one message, with the number, length and rows of each of its partial columns.
void send_to_owners(sim::Node& node, sim::Channel channel, const Mapping& owner,
                    const PartialColumns& partial) {
  std::vector<sim::Payload> outgoing(node.nodes());
  for (const auto& [j, rows] : partial) {
    std::vector<Index>& words = outgoing[owner[j]].integers;
    words.insert(words.end(), {j, length(rows)});
    words.insert(words.end(), rows.begin(), rows.end());
    node.charge(copy_list(length(rows)) + sim::Work{.word_copies = 2});
  }
  node.label(sim::no_label);
  for (int ahead = 0; ahead < node.nodes(); ++ahead) {
    const int to = (node.id() + ahead) % node.nodes();
    node.send(to, {channel}, std::move(outgoing[to]));
  }
}

}  // namespace

ColumnStructures row_symbolic(sim::Node& node, const OwnColumns& own,
                              std::span<const Index> parent) {
  const sim::Channel channel = node.open_channel();
  const std::vector<bool> in_separator = find_separator_columns(node, own.owner, parent);
  RowWalk rows(node, own, parent);
  send_to_owners(node, channel, own.owner,
                 transposed_rows(node, own, rows, [&](Index k) { return in_separator[k]; }));

  ColumnStructures structures(own.columns.size());
  for (auto& [j, inner] :
       transposed_rows(node, own, rows, [&](Index k) { return !in_separator[k]; })) {
    node.charge(copy_list(length(inner)));
    structures[own.place_of(j)] = std::move(inner);
  }
  node.label(sim::no_label);
  for (int pending = node.nodes(); pending > 0; --pending) {
    const std::vector<Index> message = node.receive({channel}).payload.integers;
    for (std::span words = message; !words.empty(); words = words.subspan(2 + words[1])) {
      merge_rows(node, structures[own.place_of(words[0])], words.subspan(2, words[1]));
    }
  }
  const auto memory = hold_structures(node, structures, length(parent));
  return structures;
}

std::vector<Index> count_row_entries(sim::Node& node, const OwnColumns& own,
                                     std::span<const Index> parent) {
  RowWalk rows(node, own, parent);
  std::vector<Index> counts(own.columns.size());
  for (Index c = 0; c < length(counts); ++c) counts[c] = rows.walk(c, [](Index /*column*/) {});
  return counts;
}

}  // namespace sparsecube
