#pragma once

#include "algorithms/sparse/matrix.hpp"
#include "sim/work.hpp"

namespace sparsecube {

/// Automatic nested dissection (George and Liu 1978), as in SPARSPAK: each separator is a middle
/// level of a long level structure. Adds what it did to `work`.
Permutation level_nested_dissection(const Graph& graph, sim::Work& work);

}  // namespace sparsecube
