#pragma once

#include <map>
#include <span>
#include <vector>

#include "algorithms/sparse/matrix.hpp"
#include "sim/node.hpp"

namespace sparsecube {

/// The adjacency lists that one node holds, and where it believes every vertex to be.
class LocalGraph {
 public:
  struct Transfer {
    Index vertex = 0;
    Index to = 0;
  };

  /// Takes this node's lists from the whole graph. The host does this, for free.
  LocalGraph(sim::Node& node, const Graph& graph, std::span<const Index> node_of);

  Index all_vertices() const { return length(node_of_); }
  const std::map<Index, std::vector<Index>>& lists() const { return lists_; }
  /// As of the last transfer or `locate` that this node heard of.
  int node_of(Index vertex) const { return node_of_[vertex]; }
  void locate(Index vertex, int node) { node_of_[vertex] = node; }

  /// Moves the lists, in one message for each pair of nodes. Every node that gives or gets one must
  /// make the same call, and know where these vertices are.
  void transfer(std::span<const Transfer> transfers);

 private:
  void unpack(std::span<const Index> packed);
  void count_memory();

  sim::Node& node_;
  sim::Channel channel_;
  std::map<Index, std::vector<Index>> lists_;
  std::vector<Index> node_of_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
