#pragma once

#include "algorithms/sparse/matrix.hpp"

/// Fill-reducing orderings that run on the host.
namespace sparsecube {

/// Multiple minimum degree (Liu 1985), with no postordering.
Permutation multiple_minimum_degree(const Graph& graph);

/// SuiteSparse's approximate minimum degree (Amestoy, Davis and Duff 1996).
Permutation approximate_minimum_degree(const Graph& graph);

/// METIS's multilevel nested dissection (Karypis and Kumar 1998).
Permutation metis_nested_dissection(const Graph& graph);

/// Spectral nested dissection (Pothen, Simon and Liou 1990).
Permutation spectral_nested_dissection(const Graph& graph);

}  // namespace sparsecube
