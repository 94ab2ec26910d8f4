#include "algorithms/ordering/local_graph.hpp"

#include <set>

namespace sparsecube {

LocalGraph::LocalGraph(sim::Node& node, const Graph& graph, std::span<const Index> node_of)
    : node_(node), channel_(node.open_channel()), node_of_(node_of.begin(), node_of.end()) {
  for (Index v = 0; v < graph.count(); ++v) {
    if (node_of[v] == node.id()) lists_[v].assign(graph[v].begin(), graph[v].end());
  }
  count_memory();
}

void LocalGraph::transfer(std::span<const Transfer> transfers) {
  std::map<int, sim::Payload> outgoing;
  std::set<int> senders;
  node_.charge({.index_steps = 3 * Count{length(transfers)}, .loop_setups = 1});
  for (const auto [vertex, to] : transfers) {
    const int from = std::exchange(node_of_[vertex], to);
    if (from == to) continue;
    if (to == node_.id()) senders.insert(from);
    if (from != node_.id()) continue;
    const std::vector<Index> list = std::move(lists_.extract(vertex).mapped());
    std::vector<Index>& packed = outgoing[to].integers;
    packed.insert(packed.end(), {vertex, length(list)});
    packed.insert(packed.end(), list.begin(), list.end());
    node_.charge({.word_copies = length(list) + 2, .loop_setups = 1});
  }
  for (auto& [to, packed] : outgoing) node_.send(to, {channel_}, std::move(packed));
  for (const int from : senders) unpack(node_.receive_from(from, {channel_}).payload.integers);
  count_memory();
}

void LocalGraph::unpack(std::span<const Index> packed) {
  while (!packed.empty()) {
    const std::span<const Index> list = packed.subspan(2, packed[1]);
    lists_[packed[0]].assign(list.begin(), list.end());
    node_.charge({.word_copies = length(list) + 2, .loop_setups = 1});
    packed = packed.subspan(2 + list.size());
  }
}

void LocalGraph::count_memory() {
  Count integers = all_vertices();
  for (const auto& [vertex, list] : lists_) integers += length(list) + 2;
  memory_ = {};
  memory_ = node_.hold({.integers = integers});
}

}  // namespace sparsecube
