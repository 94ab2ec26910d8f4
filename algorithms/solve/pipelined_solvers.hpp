#pragma once

#include "algorithms/solve/solver.hpp"

/// The triangular solvers of Zmijewski (1987), chapter 5.
namespace sparsecube {

/// General, section 5.3: a node sends its sum for a row as soon as it has made its last update.
void general_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y);

/// Separator, section 5.2: Li and Coleman's segments, for any pattern and any mapping.
void separator_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y,
                       Index segments);

/// Separator, section 5.2: all known values travel down the ordering's separators.
SolveStep prepare_separator_backward(const Layout& layout);

/// General, section 5.3: all nodes take each value in turn, as its owner broadcasts it down a
/// spanning tree.
void lockstep_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x);

/// SeqSolve, Figure 5.1: the whole right-hand side goes from each column's owner to the next.
void ring_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y);

/// ParallelSolve, Figure 5.2, with its messages cut into segments (Li and Coleman). With `segments`
/// 0 the number comes from their formula.
void li_coleman_forward(sim::Node& node, const LocalFactor& factor, std::span<double> y,
                        Index segments);
void li_coleman_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x,
                         Index segments);

/// Li and Coleman's q*, for order n on p nodes where a short message takes as long as t
/// multiply-adds.
double best_segments(double n, double p, double t);

}  // namespace sparsecube
