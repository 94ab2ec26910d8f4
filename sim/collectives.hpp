#pragma once

#include <functional>
#include <span>
#include <vector>

#include "sim/node.hpp"

/// The cube's collectives, built from ordinary messages along one dimension after another. They
/// work on any number of nodes. Nodes that share two collectives must call them in the same order.
namespace sparsecube::sim {

/// Nodes `first`, `first + stride`, and so on. The default is all nodes.
struct Group {
  int first = 0;
  int size = 0;
  int stride = 1;
};

enum class Reduction { sum, min, max };

/// Adds `other` into `into`, and charges the node for that.
using Combine = std::function<void(Payload& into, const Payload& other)>;

/// Returns the root's payload on every node, sent down a binomial tree. `root` is a node's id.
Payload broadcast(Node& node, int root, Payload payload, Group group = {});

/// Combines all payloads up a binomial tree. Only the root's result is the whole.
Payload reduce(Node& node, int root, Payload payload, const Combine& combine, Group group = {});
std::vector<double> reduce(Node& node, int root, std::vector<double> values, Reduction reduction,
                           Group group = {});

/// Combines all payloads by recursive doubling. Every node gets the very same bits.
Payload all_reduce(Node& node, Payload payload, const Combine& combine, Group group = {});
std::vector<double> all_reduce(Node& node, std::vector<double> values, Reduction reduction,
                               Group group = {});

/// Every node gets all payloads end to end, in the order of the nodes, by recursive doubling.
Payload all_gather(Node& node, Payload payload, Group group = {});

}  // namespace sparsecube::sim
