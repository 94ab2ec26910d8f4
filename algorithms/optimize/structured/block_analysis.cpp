#include "algorithms/optimize/structured/block_analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "algorithms/optimize/structured/find_blocks.hpp"
#include "algorithms/sparse/elimination.hpp"

namespace sparsecube {

BlockTree blocks_of(const Program& program) {
  if (!program.blocks.block_of_row.empty()) return program.blocks;
  if (std::optional<BlockTree> found = find_blocks(program)) return *std::move(found);
  throw RunError(
      "no block structure was found in the constraints; if there is one, name a .dec file in the "
      R"(problem's option "blocks", or else choose the system "normal" or "augmented")");
}

std::string objection_to_ordering(const Stages& stages) {
  const OrderingAlgorithm& row = orderings().at(stages.ordering.name);
  if (!row.places_columns && row.name != "file") return "";
  return fmt::format(R"(it orders each block apart, which "{}" cannot do; use an ordering such as )"
                     R"("mmd")",
                     row.name);
}

const Permutation& BlockOrderer::order(const Graph& graph) {
  if (graph == graph_) return order_;
  graph_ = graph;
  order_ = identity_permutation(graph.count());
  if (graph.entries() == 0) return order_;

  const Choice& choice = problem_.stages.ordering;
  const OrderingAlgorithm& row = orderings().at(choice.name);
  Ordering ordering = row.order({graph, problem_.stages.seed, problem_.computer},
                                choice.options.with_defaults(row.options));
  Permutation sorted = ordering.order;
  std::sort(sorted.begin(), sorted.end());
  if (sorted != order_) {
    throw RunError(fmt::format("the ordering {} must give each of a block's {} columns just once",
                               row.name, graph.count()));
  }
  return order_ = std::move(ordering.order);
}

Lists admitted_pattern(const Graph& graph, const AnalysisHooks& hooks, Count beside) {
  const std::vector<Index> parent = elimination_tree(graph);
  if (hooks.admit_factor) {
    const std::vector<Index> counts = column_counts(graph, parent);
    hooks.admit_factor(std::accumulate(counts.begin(), counts.end(), beside));
  }
  return factor_pattern(graph, parent);
}

}  // namespace sparsecube
