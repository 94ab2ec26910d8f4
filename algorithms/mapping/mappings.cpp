#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/mapping/mapping.hpp"
#include "algorithms/ordering/ordering.hpp"

namespace sparsecube {
namespace {

auto without_options(Mapping (*map)(const MappingProblem&)) {
  return [map](const MappingProblem& problem, const Options&) { return map(problem); };
}

Mapping as_placed(const MappingProblem& problem) {
  Mapping mapping;
  mapping.owner.assign(problem.placed().begin(), problem.placed().end());
  return mapping;
}

std::string needs_placed_columns(const Stages& stages, int /*nodes*/) {
  if (orderings().at(stages.ordering.name).places_columns) return "";
  return "it needs an ordering that places the columns: kl-narrow or kl-wide";
}

}  // namespace

Registry<MappingAlgorithm>& mappings() {
  static Registry<MappingAlgorithm> table(
      "mapping",
      {
          {.name = "geist-ng",
           .summary =
               "Pack subtrees onto nodes, and wrap the columns above them (Geist and Ng 1989)",
           .options = {{"balance", OptionType::number,
                        "The least ratio of the lightest node's subtree work to the heaviest's",
                        0.8, 0, 1},
                       {.name = "weight",
                        .type = OptionType::text,
                        .summary = "A column's weight: the work that it causes (caused) or that is "
                                   "done on it (received)",
                        .fallback = std::string("caused"),
                        .allowed = {"caused", "received"}}},
           .map =
               [](const MappingProblem& problem, const Options& options) {
                 return geist_ng(problem, options.number("balance"),
                                 options.text("weight") == "caused" ? ColumnWeight::caused
                                                                    : ColumnWeight::received);
               }},
          {.name = "wrap", .summary = "Column j to node j mod p", .map = without_options(wrap)},
          {.name = "ring-wrap",
           .summary = "Wrap around a ring of neighbouring nodes, in Gray-code order",
           .map = without_options(ring_wrap)},
          {.name = "block",
           .summary = "A run of consecutive columns to each node",
           .map = without_options(block)},
          {.name = "subtree-subcube",
           .summary = "Halve the cube where the tree forks (George, Liu and Ng 1989)",
           .options = {{"balance", OptionType::number,
                        "The least ratio of the lighter half's work to the heavier's", 0.7, 0, 1}},
           .map =
               [](const MappingProblem& problem, const Options& options) {
                 return subtree_subcube(problem, options.number("balance"));
               }},
          {.name = "proportional",
           .summary = "Divide the nodes among subtrees by their work (Pothen and Sun 1993)",
           .map = without_options(proportional)},
          {.name = "list-schedule",
           .summary = "Each task to the node where it finishes first, messages included",
           .options = {{"grain", OptionType::number,
                        "A subtree with up to this part of a node's share of the work is one task",
                        0.1, 0, 1}},
           .map =
               [](const MappingProblem& problem, const Options& options) {
                 return list_schedule(problem, options.number("grain"));
               }},
          {.name = "local-search",
           .summary =
               "Improve the best of the other mappings under a fast model of the factorization",
           .options = {{"evaluations", OptionType::integer, "How many mappings the model may time",
                        5000.0, 1, 1e9}},
           .map =
               [](const MappingProblem& problem, const Options& options) {
                 return local_search(problem, options.integer("evaluations"));
               },
           .map_for =
               [](const MappingProblem& problem, const Options& options, const Choice& factor) {
                 return local_search(problem, options.integer("evaluations"), factor);
               }},
          {.name = "from-ordering",
           .summary = "Where a Kernighan-Lin ordering left the columns",
           .map = without_options(as_placed),
           .objection = needs_placed_columns},
      });
  return table;
}

}  // namespace sparsecube
