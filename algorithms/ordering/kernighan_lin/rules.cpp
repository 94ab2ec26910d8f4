#include "algorithms/ordering/kernighan_lin/rules.hpp"

#include <algorithm>

namespace sparsecube::kl {

std::vector<NodeRange> cuts_around(int node, int nodes) {
  std::vector<NodeRange> cuts;
  for (NodeRange range{0, nodes}; range.size > 1; range = range.half(range.side_of(node))) {
    cuts.push_back(range);
  }
  return cuts;
}

std::vector<Index> starting_nodes(const Graph& graph, int nodes, const Rules& rules) {
  Count total = 0;
  for (Index v = 0; v < graph.count(); ++v) total += rules.weight(graph.size(v));
  std::vector<Index> node_of(graph.count());
  Count before = 0;
  for (Index v = 0; v < graph.count(); ++v) {
    node_of[v] = static_cast<Index>(before * nodes / total);
    before += rules.weight(graph.size(v));
  }
  return node_of;
}

Count Deficits::imbalance(NodeRange range) const {
  Count difference = 0;
  for (int node = range.first; node < range.end(); ++node) {
    difference += range.side_of(node) == 0 ? deficit_[node] : -deficit_[node];
  }
  return difference;
}

void Deficits::place(std::vector<Move>& moves, NodeRange range) {
  for (const Move& move : moves) deficit_[move.from] += move.weight;
  for (Move& move : moves) {
    if (move.to == move.from || deficit_[move.to] <= 0) {
      const NodeRange across = range.half(1 - range.side_of(move.from));
      const auto first = deficit_.begin();
      move.to = std::max_element(first + across.first, first + across.end()) - first;
    }
    deficit_[move.to] -= move.weight;
  }
}

void Pass::mark(int side, Index vertex, Index weight, Index node) {
  moves_.push_back({vertex, weight, node, node});
  imbalance_ += (side == 0 ? 2 : -2) * Count{weight};
}

void Pass::gain(Count edges) {
  std::swap(moves_[stepped_].to, moves_.back().to);
  stepped_ = length(moves_);
  sum_ += edges;
  fruitless_ = edges > 0 ? 0 : fruitless_ + 1;
  if (sum_ > best_sum_) {
    best_sum_ = sum_;
    best_length_ = stepped_;
  }
}

}  // namespace sparsecube::kl
