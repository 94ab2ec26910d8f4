#pragma once

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>
#include <vector>

#include "algorithms/mapping/column_costs.hpp"
#include "algorithms/mapping/mapping.hpp"

namespace sparsecube {

/// The clocks and inboxes of a model whose nodes act on messages in the order of their arrival.
class ModelNodes {
 public:
  struct Letter {
    double arrival = 0;
    float receive = 0;  ///< the seconds that it takes the receiver
    Index column = 0;
    Count entry = 0;  ///< the model's own note
  };

  explicit ModelNodes(const MappingProblem& problem)
      : machine_(problem.machine()),
        early_(machine_.receive_early_share * machine_.receive_overhead),
        nodes_(problem.nodes()),
        leaves_(std::bit_ceil(nodes_.size())),
        turns_(2 * leaves_) {
    for (int p = 0; p < problem.nodes(); ++p) nodes_[p].slowness = 1 / problem.speed(p);
  }

  void reset() {
    for (Node& node : nodes_) {
      node.clock = node.link_free = 0;
      node.taken = 0;
      node.inbox.clear();
    }
    std::fill(turns_.begin(), turns_.end(), Turn{never, 0});
  }

  /// `seconds` are those of a node of speed 1.
  void work(int p, double seconds) { nodes_[p].clock += seconds * nodes_[p].slowness; }

  /// A node has one message under way at a time, and stands in for those that forward it.
  void send(int p, int to, const ColumnCosts& costs, Index column, Count entry = 0) {
    Node& from = nodes_[p];
    if (to == p) return deliver(p, {from.clock, 0, column, entry});
    from.clock += costs.send;
    const double start = std::max(from.clock, from.link_free) + early_;
    int forwarders = std::popcount(static_cast<unsigned>(p ^ to)) - 1;
    double arrival = start + costs.transit(forwarders + 1);
    if (!machine_.hypercube) {
      const sim::Route route = machine_.route(p, to);
      arrival = start + costs.transit(route);
      forwarders = route.forwarders;
    }
    from.link_free = machine_.stores_and_forwards() ? start + costs.first_hop : arrival;
    from.clock += forwarders * costs.forward;
    deliver(to, {arrival, static_cast<float>(costs.receive), column, entry});
    if (const double turn = std::max(nodes_[to].clock, arrival); turn < turns_[leaves_ + to].time) {
      for (std::size_t k = leaves_ + to; k > 0 && turn < turns_[k].time; k /= 2) {
        turns_[k] = {turn, to};
      }
    }
  }

  bool has_message(int p) {
    Node& node = nodes_[p];
    node.clock += machine_.poll_overhead;
    return node.taken < node.inbox.size() && node.inbox[node.taken].arrival <= node.clock;
  }

  /// Only in a turn that was given for a message, or after `has_message`.
  Letter receive(int p) {
    Node& node = nodes_[p];
    const Letter letter = node.inbox[node.taken++];
    const double early = letter.receive > 0 ? early_ : 0;
    node.clock = std::max(node.clock, letter.arrival - early) + letter.receive;
    return letter;
  }

  /// Ends a node's turn. Its next comes at once if it has work, and otherwise with a message.
  void pause(int p, bool has_work) {
    const Node& node = nodes_[p];
    const double message = node.taken < node.inbox.size() ? node.inbox[node.taken].arrival : never;
    Turn first{has_work ? node.clock : std::max(node.clock, message), p};
    std::size_t k = leaves_ + p;
    for (; k > 1; k /= 2) {
      turns_[k] = first;
      const Turn other = turns_[k ^ 1U];
      first.node += (other.node - first.node) * int{other.time < first.time};
      first.time = std::min(first.time, other.time);
    }
    turns_[k] = first;
  }

  /// Gives the earliest node its turn, which returns whether it has more work, until none is left.
  /// So all messages that arrive before a turn have been sent. Returns the time of the last node.
  template <class Step>
  double run(Step step) {
    while (turns_[1].time < never) {
      const int p = turns_[1].node;
      pause(p, step(p));
    }
    return std::ranges::max_element(nodes_, {}, &Node::clock)->clock;
  }

 private:
  static constexpr double never = std::numeric_limits<double>::infinity();
  struct Node {
    double clock = 0, link_free = 0, slowness = 1;
    std::size_t taken = 0;
    std::vector<Letter> inbox;  ///< by arrival, from `taken` on
  };
  struct Turn {
    double time = never;
    int node = 0;
  };

  void deliver(int p, const Letter& letter) {
    std::vector<Letter>& inbox = nodes_[p].inbox;
    std::size_t k = inbox.size();
    inbox.push_back(letter);
    for (; k > nodes_[p].taken && inbox[k - 1].arrival > letter.arrival; --k) {
      inbox[k] = inbox[k - 1];
    }
    inbox[k] = letter;
  }

  const sim::Machine& machine_;
  double early_;  ///< the part of a receive that comes before the wait
  std::vector<Node> nodes_;
  std::size_t leaves_;
  std::vector<Turn> turns_;  ///< a tournament, whose winner is at 1
};

/// Sorts the entries of one column by the node that applies them.
class EntriesByNode {
 public:
  static constexpr Count none = -1;
  struct List {
    int node = 0;
    Count first = none;
  };

  explicit EntriesByNode(const MappingProblem& problem)
      : pattern_(problem.pattern()),
        next_(pattern_.entries()),
        first_(problem.nodes(), none),
        lists_(problem.nodes() + 1) {}

  /// The nodes in the order of their first rows. `node_for` takes a row.
  template <class NodeFor>
  std::span<const List> sort(Index column, NodeFor node_for) {
    const Count begin = pattern_.pointers[column], end = pattern_.pointers[column + 1];
    for (Count entry = end - 1; entry >= begin; --entry) {
      next_[entry] = std::exchange(first_[node_for(pattern_.indices[entry])], entry);
    }
    std::size_t count = 0;
    for (Count entry = begin; entry < end && count + 1 < lists_.size(); ++entry) {
      const int node = node_for(pattern_.indices[entry]);
      lists_[count] = {node, entry};
      count += first_[node] == entry;
    }
    for (const List& list : std::span(lists_).first(count)) first_[list.node] = none;
    return std::span(lists_).first(count);
  }
  Count after(Count entry) const { return next_[entry]; }

 private:
  const Lists& pattern_;
  std::vector<Count> next_, first_;
  std::vector<List> lists_;
};

/// The costs of each column, when its message holds its rows and entries below the diagonal.
inline std::vector<ColumnCosts> costs_of_sending_columns(const MappingProblem& problem) {
  std::vector<ColumnCosts> costs;
  costs.reserve(problem.columns());
  for (Index j = 0; j < problem.columns(); ++j) {
    const Count below = problem.pattern().size(j);
    costs.emplace_back(problem.machine(), below, sim::Words{below, below});
  }
  return costs;
}

}  // namespace sparsecube
