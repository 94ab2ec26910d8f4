#include "algorithms/ordering/kernighan_lin/kl_ordering.hpp"
#include "algorithms/ordering/level_dissection.hpp"
#include "algorithms/ordering/ordering.hpp"
#include "algorithms/ordering/serial.hpp"
#include "algorithms/random.hpp"

namespace sparsecube {
namespace {

/// Makes a row's function from a serial ordering. A seed renumbers the graph at random first, so
/// that ties fall differently.
template <class OrderGraph>
auto seeded(OrderGraph order_graph) {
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

Ordering level_dissection_order(const OrderingProblem& problem, const Options& options) {
  sim::Work work;
  const auto dissect = [&work](const Graph& graph) { return level_nested_dissection(graph, work); };
  Ordering ordering = seeded(dissect)(problem, options);
  ordering.host_work = work;
  return ordering;
}

auto kernighan_lin(kl::Width width) {
  return [width](const OrderingProblem& problem, const Options& options) {
    return kl::order_on_nodes(problem, options, width);
  };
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
          {.name = "spectral",
           .summary = "Nested dissection by Fiedler vectors (Pothen, Simon and Liou 1990)",
           .order = seeded(spectral_nested_dissection),
           .reusable = true},
          {.name = "level-nd",
           .summary = "Nested dissection by level structures (George and Liu 1978)",
           .order = level_dissection_order,
           .reusable = true},
          {.name = "kl-narrow",
           .summary = "Parallel Kernighan-Lin, with one border of each cut as its separator",
           .options = kl::ordering_options(kl::Width::narrow),
           .order = kernighan_lin(kl::Width::narrow),
           .places_columns = true},
          {.name = "kl-wide",
           .summary = "Parallel Kernighan-Lin, with both borders of each cut as its separator",
           .options = kl::ordering_options(kl::Width::wide),
           .order = kernighan_lin(kl::Width::wide),
           .places_columns = true},
      });
  return table;
}

}  // namespace sparsecube
