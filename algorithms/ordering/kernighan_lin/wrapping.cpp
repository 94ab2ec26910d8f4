#include <array>
#include <map>

#include "algorithms/ordering/kernighan_lin/separators.hpp"
#include "sim/collectives.hpp"

namespace sparsecube::kl {
namespace {

using Transfers = std::vector<LocalGraph::Transfer>;

/// Wraps one side of a wide separator onto that side's nodes. They decide in turn, each for its own
/// vertices, and pass on a list of the vertices so far with the node of each.
class CarefulWrap {
 public:
  CarefulWrap(sim::Node& node, LocalGraph& graph, NodeRange half)
      : node_(node), graph_(graph), half_(half), load_(half.size) {}

  Transfers run(const Part& separator, sim::Channel channel) {
    sim::Payload decided;
    if (node_.id() > half_.first) decided = node_.receive_from(node_.id() - 1, {channel}).payload;
    for (const auto [vertex, to] : transfers_in(decided)) assign(vertex, to);
    for (const Index v : separator.vertices) {
      if (graph_.node_of(v) != node_.id()) continue;
      const int next = next_in_turn();
      const int to = adds_cut_edges(v, next) ? node_.id() : next;
      assign(v, to);
      decided.integers.insert(decided.integers.end(), {v, to});
    }
    node_.charge({.index_steps = length(separator.vertices), .loop_setups = 1});
    if (node_.id() + 1 < half_.end()) node_.send(node_.id() + 1, {channel}, decided);
    return transfers_in(
        sim::broadcast(node_, half_.end() - 1, std::move(decided), {half_.first, half_.size}));
  }

 private:
  static Transfers transfers_in(const sim::Payload& pairs) {
    Transfers transfers;
    for (std::size_t k = 0; k < pairs.integers.size(); k += 2) {
      transfers.push_back({pairs.integers[k], pairs.integers[k + 1]});
    }
    return transfers;
  }

  void assign(Index vertex, int to) {
    assigned_[vertex] = to;
    ++load_[to - half_.first];
    node_.charge({.index_steps = 2});
  }

  /// The next node of the wrap, skipping those that have more than their share.
  int next_in_turn() {
    const Index i = length(assigned_);
    int place = i % half_.size;
    for (; load_[place] > i / half_.size; place = (place + 1) % half_.size) {
      node_.charge({.index_steps = 2});
    }
    return half_.first + place;
  }

  bool adds_cut_edges(Index v, int to) {
    Count added = 0;
    for (const Index w : graph_.lists().at(v)) {
      const auto found = assigned_.find(w);
      const int at = found == assigned_.end() ? graph_.node_of(w) : found->second;
      added += int{at == node_.id()} - int{at == to};
    }
    node_.charge({.index_steps = 3 * Count{length(graph_.lists().at(v))}, .loop_setups = 1});
    return added > 0;
  }

  sim::Node& node_;
  LocalGraph& graph_;
  NodeRange half_;
  std::vector<Index> load_;
  std::map<Index, int> assigned_;
};

/// Tells every node of the vertices that came to this one.
void announce(sim::Node& node, LocalGraph& graph, std::span<const Index> arrived) {
  sim::Payload pairs;
  for (const Index v : arrived) pairs.integers.insert(pairs.integers.end(), {v, node.id()});
  const std::vector<Index> all = sim::all_gather(node, std::move(pairs)).integers;
  for (std::size_t k = 0; k < all.size(); k += 2) graph.locate(all[k], all[k + 1]);
  node.charge({.index_steps = length(all), .loop_setups = 1});
}

}  // namespace

void wrap_separators(sim::Node& node, LocalGraph& graph, std::span<const Part> parts, Width width) {
  Transfers transfers;
  for (const Part& part : parts) {
    if (part.nodes.size == 1) continue;
    std::array<Index, 2> dealt{};
    for (const Index v : part.vertices) {
      const int side = part.nodes.side_of(graph.node_of(v));
      const NodeRange takers = width == Width::wide ? part.nodes.half(side) : part.nodes;
      transfers.push_back({v, takers.first + dealt[side]++ % takers.size});
    }
  }
  node.charge({.index_steps = 3 * Count{length(transfers)}, .loop_setups = length(parts)});
  graph.transfer(transfers);
}

void wrap_carefully(sim::Node& node, LocalGraph& graph, std::span<const Part> parts) {
  const sim::Channel channel = node.open_channel();
  std::vector<Index> arrived;
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    if (!part->nodes.has(node.id())) continue;
    const NodeRange half = part->nodes.half(part->nodes.side_of(node.id()));
    if (half.size == 1) continue;
    const Transfers transfers = CarefulWrap(node, graph, half).run(*part, channel);
    for (const auto [vertex, to] : transfers) {
      if (to == node.id() && graph.node_of(vertex) != to) arrived.push_back(vertex);
    }
    graph.transfer(transfers);
  }
  announce(node, graph, arrived);
}

}  // namespace sparsecube::kl
