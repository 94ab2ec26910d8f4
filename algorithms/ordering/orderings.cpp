#include "algorithms/ordering/ordering.hpp"
#include "algorithms/ordering/serial.hpp"
#include "algorithms/random.hpp"

namespace sparsecube {
namespace {

/// Makes a row's function from a serial ordering. A seed renumbers the graph at random first, so
/// that ties fall differently.
auto seeded(Permutation (*order_graph)(const Graph&)) {
  return [order_graph](const OrderingProblem& problem, const Options&) -> Ordering {
    if (problem.seed == 0) return {order_graph(problem.graph)};
    Permutation shuffled = identity_permutation(problem.graph.count());
    Random(problem.seed).shuffle(shuffled);
    Permutation order = order_graph(permute(problem.graph, shuffled));
    for (Index& column : order) column = shuffled[column];
    return {std::move(order)};
  };
}

Ordering natural_order(const OrderingProblem& problem, const Options& /*options*/) {
  return {identity_permutation(problem.graph.count())};
}

}  // namespace

Registry<OrderingAlgorithm>& orderings() {
  static Registry<OrderingAlgorithm> table(
      "ordering",
      {
          {.name = "mmd",
           .summary = "Multiple minimum degree (Liu 1985)",
           .order = seeded(multiple_minimum_degree),
           .reusable = true},
          {.name = "natural", .summary = "The input's own numbering", .order = natural_order},
          {.name = "amd",
           .summary = "Approximate minimum degree, from SuiteSparse",
           .order = seeded(approximate_minimum_degree),
           .reusable = true},
          {.name = "metis",
           .summary = "Multilevel nested dissection, from METIS",
           .order = seeded(metis_nested_dissection),
           .reusable = true},
      });
  return table;
}

}  // namespace sparsecube
