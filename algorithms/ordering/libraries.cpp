#include <amd.h>
#include <metis.h>

#include <limits>

#include "algorithms/ordering/serial.hpp"
#include "sim/errors.hpp"

namespace sparsecube {
namespace {

std::vector<int> narrow_pointers(const Graph& graph) {
  if (graph.entries() > std::numeric_limits<int>::max()) {
    throw RunError("the matrix has too many entries for AMD and METIS; use the ordering mmd");
  }
  return {graph.pointers.begin(), graph.pointers.end()};
}

}  // namespace

Permutation approximate_minimum_degree(const Graph& graph) {
  Permutation order = identity_permutation(graph.count());
  if (graph.entries() == 0) return order;
  const int status = amd_order(graph.count(), narrow_pointers(graph).data(), graph.indices.data(),
                               order.data(), nullptr, nullptr);
  if (status < AMD_OK) throw RunError("AMD failed with status " + std::to_string(status));
  return order;
}

Permutation metis_nested_dissection(const Graph& graph) {
  static_assert(sizeof(idx_t) == sizeof(Index), "METIS must be built with 32-bit indices");
  Permutation order = identity_permutation(graph.count());
  if (graph.entries() == 0) return order;
  idx_t vertices = graph.count();
  std::vector<Index> neighbours = graph.indices;
  Permutation position(vertices);
  const int status = METIS_NodeND(&vertices, narrow_pointers(graph).data(), neighbours.data(),
                                  nullptr, nullptr, order.data(), position.data());
  if (status != METIS_OK) throw RunError("METIS failed with status " + std::to_string(status));
  return order;
}

}  // namespace sparsecube
