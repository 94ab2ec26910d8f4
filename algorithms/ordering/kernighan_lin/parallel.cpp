#include "algorithms/ordering/kernighan_lin/parallel.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "algorithms/ordering/kernighan_lin/heap.hpp"
#include "sim/collectives.hpp"
#include "sim/observer.hpp"

namespace sparsecube::kl {
namespace {

/// The tags of a pass. The leaders tell each other of the vertices that they mark, and order the
/// adjacency lists from the nodes that have them. The decision comes to those nodes as an order
/// too, since they cannot know which will be next.
enum Subject : Index { marked_vertex, orders, adjacency_list };

/// One node's part in improving the cut between the two halves of a range.
class Bisection {
 public:
  Bisection(sim::Node& node, LocalGraph& graph, const Rules& rules, sim::Channel channel,
            NodeRange range, Deficits& deficits)
      : node_(node),
        graph_(graph),
        rules_(rules),
        channel_(channel),
        range_(range),
        side_(range.side_of(node.id())),
        half_(range.half(side_)),
        deficits_(deficits) {
    if (node.id() == half_.first) heap_.emplace(node, graph.all_vertices(), rules);
  }

  /// Steps 2 to 8. Returns whether any vertices were swapped.
  bool improve() {
    const sim::Payload reported = fan_in(d_values());
    std::vector<Move> moves = heap_ ? lead(reported.integers) : serve_leaders();
    deficits_.place(moves, range_);
    node_.charge({.index_steps = 4 * Count{length(moves)}, .loop_setups = 2});
    std::vector<LocalGraph::Transfer> swaps;
    swaps.reserve(moves.size());
    for (const Move& move : moves) {
      swaps.push_back({move.vertex, move.to});
      sim::mention(node_, move.vertex, move.from, move.to);
    }
    sim::note(node_, "swap");
    graph_.transfer(swaps);
    return !moves.empty();
  }

 private:
  sim::Payload d_values() {
    sim::Payload triples;
    for (const auto& [v, neighbours] : graph_.lists()) {
      Index d = 0;
      for (const Index w : neighbours) {
        if (range_.has(graph_.node_of(w))) d += half_.has(graph_.node_of(w)) ? -1 : 1;
      }
      triples.integers.insert(triples.integers.end(), {v, d, node_.id()});
      node_.charge(
          {.index_steps = 3 * Count{length(neighbours)}, .word_copies = 3, .loop_setups = 1});
    }
    sim::note(node_, "values", range_.first, range_.half(1).first, range_.end(), triples.integers);
    return triples;
  }

  sim::Payload fan_in(sim::Payload triples) {
    const sim::Combine append = [&](sim::Payload& into, const sim::Payload& more) {
      into.integers.insert(into.integers.end(), more.integers.begin(), more.integers.end());
      node_.charge({.loop_setups = 1});
    };
    return sim::reduce(node_, half_.first, std::move(triples), append, {half_.first, half_.size});
  }

  /// Steps 4 to 7. Both leaders build the same sequence, and so come to the same decision.
  std::vector<Move> lead(std::span<const Index> triples) {
    heap_->fill(triples);
    Pass pass(rules_, deficits_.imbalance(range_));
    while (!pass.is_cut_off() && step(pass)) {
    }
    sim::note(node_, "decide", length(pass.best_moves()), pass.best_gain(), pass.is_cut_off());
    fan_out(pass.best_moves());
    return pass.best_moves();
  }

  /// Marks a pair, and updates the D values by equations 2.1 and 2.2. Fails if a side has run out.
  bool step(Pass& pass) {
    const std::array marks{pass.marks(0), pass.marks(1)};
    std::array<std::optional<Candidate>, 2> marked;
    if (marks[side_]) marked[side_] = mark_and_tell();
    if (marks[1 - side_]) marked[1 - side_] = hear_of_marked();
    if ((marks[0] && !marked[0]) || (marks[1] && !marked[1])) return false;

    for (const int side : {1 - side_, side_}) {
      if (marked[side]) request_list(*marked[side]);
    }
    Count gain = 0;
    for (const int side : {0, 1}) {
      if (!marked[side]) continue;
      const std::vector<Index> neighbours = requested_list(*marked[side]);
      heap_->adjust(neighbours, side == side_ ? 2 : -2);
      pass.mark(side, marked[side]->vertex, rules_.weight(length(neighbours)), marked[side]->node);
      gain += marked[side]->d;
      if (side == 1 && marked[0]) gain -= 2 * std::ranges::count(neighbours, marked[0]->vertex);
      node_.charge({.index_steps = 2 + side * length(neighbours), .word_copies = 4});
    }
    pass.gain(gain);
    sim::note(node_, "gain", gain, pass.total_gain(), marked[0] ? marked[0]->vertex : -1,
              marked[1] ? marked[1]->vertex : -1);
    return true;
  }

  int other_leader() const { return range_.half(1 - side_).first; }

  std::optional<Candidate> mark_and_tell() {
    if (heap_->empty()) {
      node_.send(other_leader(), {channel_, marked_vertex}, {});
      return {};
    }
    const Candidate top = heap_->pop();
    node_.send(other_leader(), {channel_, marked_vertex}, {{top.vertex, top.d, top.node}});
    return top;
  }

  std::optional<Candidate> hear_of_marked() {
    const std::vector<Index> news =
        node_.receive_from(other_leader(), {channel_, marked_vertex}).payload.integers;
    if (news.empty()) return {};
    return Candidate{news[0], news[1], news[2]};
  }

  /// A leader that has the list itself sends it to the other unasked.
  void request_list(const Candidate& marked) {
    if (marked.node == node_.id()) {
      send_list(marked.vertex, other_leader());
    } else if (marked.node != other_leader()) {
      node_.send(marked.node, {channel_, orders}, {.integers = {marked.vertex}});
    }
  }

  std::vector<Index> requested_list(const Candidate& marked) {
    if (marked.node == node_.id()) return graph_.lists().at(marked.vertex);
    return node_.receive_from(marked.node, {channel_, adjacency_list}).payload.integers;
  }

  void send_list(Index vertex, int leader) {
    const std::vector<Index>& list = graph_.lists().at(vertex);
    node_.charge({.index_steps = 2, .word_copies = length(list), .loop_setups = 1});
    node_.send(leader, {channel_, adjacency_list}, {.integers = list});
  }

  /// Answers requests, which are one number long, as the decision never is. Both leaders ask for
  /// the same lists, and the other one may still be at it when the decision comes.
  std::vector<Move> serve_leaders() {
    std::optional<std::vector<Move>> decision;
    for (Count other_is_behind = 0; !decision || other_is_behind > 0;) {
      const sim::Message order = node_.receive({channel_, orders});
      if (order.payload.integers.size() == 1) {
        send_list(order.payload.integers[0], order.source);
        other_is_behind += order.source == half_.first ? 1 : -1;
      } else {
        fan_out(decision.emplace(unpack_moves(order.payload.integers)));
      }
    }
    return *decision;
  }

  /// Passes the decision on down a binomial tree.
  void fan_out(std::span<const Move> moves) {
    sim::Payload words;
    for (const Move& move : moves) {
      words.integers.insert(words.integers.end(), {move.vertex, move.weight, move.from, move.to});
    }
    const int rank = node_.id() - half_.first;
    for (int bit = 1; rank + bit < half_.size; bit *= 2) {
      if (bit > rank) node_.send(node_.id() + bit, {channel_, orders}, words);
    }
  }

  static std::vector<Move> unpack_moves(std::span<const Index> words) {
    std::vector<Move> moves;
    for (; !words.empty(); words = words.subspan(4)) {
      moves.push_back({words[0], words[1], words[2], words[3]});
    }
    return moves;
  }

  sim::Node& node_;
  LocalGraph& graph_;
  const Rules& rules_;
  sim::Channel channel_;
  NodeRange range_;
  int side_;
  NodeRange half_;  ///< its first node is its leader
  Deficits& deficits_;
  std::optional<CandidateHeap> heap_;  ///< on a leader
};

}  // namespace

Count edges_across(const LocalGraph& graph, NodeRange range, int node) {
  const NodeRange across = range.half(1 - range.side_of(node));
  Count edges = 0;
  for (const auto& [v, neighbours] : graph.lists()) {
    for (const Index w : neighbours) edges += across.has(graph.node_of(w));
  }
  return edges;
}

std::vector<CutHistory> partition_in_parallel(sim::Node& node, LocalGraph& graph,
                                              const Rules& rules) {
  const sim::Channel channel = node.open_channel();
  Deficits deficits(node.nodes());
  std::vector<CutHistory> cuts;
  for (const NodeRange range : cuts_around(node.id(), node.nodes())) {
    CutHistory cut{.starting_edges = edges_across(graph, range, node.id()), .passes = 1};
    Bisection bisection(node, graph, rules, channel, range, deficits);
    while (bisection.improve()) ++cut.passes;
    cut.edges = edges_across(graph, range, node.id());
    cuts.push_back(cut);
  }
  return cuts;
}

}  // namespace sparsecube::kl
