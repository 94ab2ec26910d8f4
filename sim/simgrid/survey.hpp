#pragma once

#include <functional>

#include "sim/platform.hpp"

/// What only SimGrid can tell of a platform. The caller's process starts no engine.
namespace sparsecube::sim {

/// Throws InputError, with the file and the line, unless SimGrid can load the platform and has a
/// route between any two of its first `nodes` nodes.
void require_routes(const Platform& platform, int nodes);

/// How many of the first `most` nodes come before the first that lacks a route.
int nodes_with_routes(const Platform& platform, int most);

/// Platform::machine_for with SimGrid's routes, for use outside a simulation. Off a hypercube it
/// takes time and memory for every pair of nodes.
Machine survey_machine(const Platform& platform, int nodes, Count seed);

/// Gives a run's machine its routes, and the constants that follow from them.
void add_routes(Machine& machine, const Platform& platform, int nodes,
                std::function<Route(int, int)> routes);

}  // namespace sparsecube::sim
