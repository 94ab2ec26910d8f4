#pragma once

#include "algorithms/solve/solver.hpp"

/// The triangular solvers of Simitçi (1994), section 4.2.4.
namespace sparsecube {

/// FIFS, Figure 4.14: each node sends a row's owner its part of that row's inner product.
void fan_in_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y);

/// EBFS, Figure 4.12 (Kumar, Kumar and Basu): updates travel up the edges of the elimination tree.
SolveStep prepare_tree_forward(const Layout& layout);

/// EBBS, Figure 4.16 (Kumar, Kumar and Basu): the solution travels down the edges of the tree.
SolveStep prepare_tree_backward(const Layout& layout);

/// BCBS, Figure 4.18: each value goes to all nodes.
void broadcast_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x);

/// SFBS, Figure 4.19: each value goes at once to the nodes that need it.
void send_forward_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x);

/// BFBS, Figure 4.20: values wait in a buffer for each node until that node's turn comes.
void buffered_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x);

}  // namespace sparsecube
