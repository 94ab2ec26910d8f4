#pragma once

#include <vector>

#include "algorithms/ordering/kernighan_lin/rules.hpp"
#include "algorithms/ordering/local_graph.hpp"

/// From edge separators to a nested dissection (Zmijewski 1987, section 2.4).
namespace sparsecube::kl {

enum class Width {
  narrow,  ///< a separator is the smaller of a cut's two borders
  wide,    ///< it is both
};

/// The vertices that belong to a cut's separator, or to no separator and one node.
struct Part {
  NodeRange nodes;
  int level = 0;
  std::vector<Index> vertices;
};

/// Finds the separators and orders each node's other vertices. Every node gets all parts, in
/// elimination order, and learns where every vertex is.
std::vector<Part> dissect(sim::Node& node, LocalGraph& graph, Width width);

/// Deals each separator out to the nodes of its cut. A vertex of a wide one stays on its side.
void wrap_separators(sim::Node& node, LocalGraph& graph, std::span<const Part> parts, Width width);

/// The same for wide separators, but a vertex stays where it is if moving would add edges to the
/// other cuts. Every node learns where every vertex went.
void wrap_carefully(sim::Node& node, LocalGraph& graph, std::span<const Part> parts);

}  // namespace sparsecube::kl
