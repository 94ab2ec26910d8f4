#include "algorithms/ordering/kernighan_lin/kl_ordering.hpp"

#include "algorithms/ordering/kernighan_lin/parallel.hpp"
#include "algorithms/ordering/kernighan_lin/serial.hpp"
#include "algorithms/sparse/elimination.hpp"
#include "sim/observer.hpp"

namespace sparsecube::kl {
namespace {

struct Plan {
  Rules rules;
  Width width = Width::narrow;
  bool host_partitions = false;
  bool wraps_carefully = false;
};

/// Numbers all vertices, as a node must to rename its neighbours. Returns the number, the vertex
/// and the level of each one that it holds.
std::vector<Index> number_columns(sim::Node& node, const LocalGraph& graph,
                                  std::span<const Part> parts) {
  std::vector<Index> held;
  Index number = 0;
  for (const Part& part : parts) {
    for (const Index v : part.vertices) {
      if (graph.node_of(v) == node.id()) {
        held.insert(held.end(), {number, v, part.level});
        node.charge({.index_steps = 2 * Count{length(graph.lists().at(v))}, .loop_setups = 1});
      }
      ++number;
    }
  }
  node.charge({.index_steps = 2 * Count{number}, .loop_setups = length(parts)});
  return held;
}

/// A node hands in its columns, and for each cut around it three figures for the results.
sim::Payload order_as_node(sim::Node& node, LocalGraph& graph, const Plan& plan) {
  std::vector<CutHistory> cuts;
  if (plan.host_partitions) {
    for (const NodeRange range : cuts_around(node.id(), node.nodes())) {
      cuts.push_back({.edges = edges_across(graph, range, node.id())});
    }
  } else {
    cuts = partition_in_parallel(node, graph, plan.rules);
  }
  sim::note(node, "partitioned");
  const std::vector<Part> parts = dissect(node, graph, plan.width);
  const auto memory = node.hold({.integers = graph.all_vertices()});
  if (plan.wraps_carefully) {
    wrap_carefully(node, graph, parts);
  } else {
    wrap_separators(node, graph, parts, plan.width);
  }

  sim::Payload result{.integers = number_columns(node, graph, parts)};
  sim::note(node, "numbered", result.integers);
  for (const CutHistory& cut : cuts) {
    for (const Count figure : {cut.starting_edges, cut.edges, cut.passes}) {
      result.reals.push_back(figure);
    }
  }
  return result;
}

void add_cut_figures(Ordering& ordering, std::span<const sim::Payload> results, bool from_nodes) {
  const int nodes = length(results);
  const std::vector<double> zeros(cuts_around(0, nodes).size());
  std::vector<double> starting = zeros, edges = zeros, passes = zeros;
  for (const sim::Payload& result : results) {
    for (std::size_t level = 0; 3 * level < result.reals.size(); ++level) {
      // Each edge was counted at both ends.
      starting[level] += result.reals[3 * level] / 2;
      edges[level] += result.reals[3 * level + 1] / 2;
      passes[level] = std::max(passes[level], result.reals[3 * level + 2]);
    }
  }
  ordering.figures = {{"cut_edges", edges}, {"separator_vertices", zeros}};
  if (from_nodes) ordering.figures.insert({{"starting_cut_edges", starting}, {"passes", passes}});
}

/// Links the columns of each part, and each part to the separator around it.
void add_dissection(Ordering& ordering, std::span<const Index> level_of, int nodes) {
  std::vector<std::vector<NodeRange>> paths;
  for (int node = 0; node < nodes; ++node) {
    paths.push_back(cuts_around(node, nodes));
    paths.back().push_back({node, 1});
  }
  std::map<std::pair<int, int>, Index> lowest_column;  // so far, by a part's level and first node
  ordering.dissection.assign(level_of.size(), no_parent);
  for (Index j = length(level_of) - 1; j >= 0; --j) {
    const std::vector<NodeRange>& path = paths[ordering.owner[j]];
    for (int level = level_of[j]; level >= 0 && ordering.dissection[j] == no_parent; --level) {
      const auto found = lowest_column.find({level, path[level].first});
      if (found != lowest_column.end()) ordering.dissection[j] = found->second;
    }
    lowest_column[{level_of[j], path[level_of[j]].first}] = j;
    if (path[level_of[j]].size > 1) ++ordering.figures["separator_vertices"][level_of[j]];
  }
}

void add_columns(Ordering& ordering, std::span<const sim::Payload> results, Index columns) {
  ordering.order.assign(columns, -1);
  ordering.owner.resize(columns);
  std::vector<Index> level_of(columns);
  for (int node = 0; node < length(results); ++node) {
    for (std::span held = results[node].integers; !held.empty(); held = held.subspan(3)) {
      ordering.order[held[0]] = held[1];
      ordering.owner[held[0]] = node;
      level_of[held[0]] = held[2];
    }
  }
  add_dissection(ordering, level_of, length(results));
}

}  // namespace

std::vector<OptionSpec> ordering_options(Width width) {
  constexpr double most = 1e9;
  std::vector<OptionSpec> options{
      {"max_loss", OptionType::integer,
       "A pass ends once its swaps would add more than this many edges to the cut", 20.0, 0, most},
      {"patience", OptionType::integer,
       "A pass ends after this many pairs in a row that gain nothing", 7.0, 1, most},
      {.name = "weights",
       .type = OptionType::text,
       .summary = "What the nodes get equal shares of: vertices (unit) or nonzeros (degree)",
       .fallback = std::string("unit"),
       .allowed = {"unit", "degree"}},
      {.name = "partition",
       .type = OptionType::text,
       .summary = "Cut the graph on the nodes, or by serial Kernighan-Lin on the host",
       .fallback = std::string("parallel"),
       .allowed = {"parallel", "host"}},
  };
  if (width == Width::wide) {
    options.push_back(
        {"careful_wrap", OptionType::flag,
         "A separator's vertex stays on its node if moving it would add edges to other cuts",
         false});
  }
  return options;
}

Ordering order_on_nodes(const OrderingProblem& problem, const Options& options, Width width) {
  const Rules rules{options.integer("max_loss"), options.integer("patience"),
                    options.text("weights") == "degree", problem.seed};
  const Plan plan{rules, width, options.text("partition") == "host",
                  width == Width::wide && options.flag("careful_wrap")};
  const int nodes = problem.computer.nodes();
  Ordering ordering;
  std::vector<Index> node_of = starting_nodes(problem.graph, nodes, rules);
  if (plan.host_partitions) {
    node_of = partition_serially(problem.graph, std::move(node_of), nodes, rules,
                                 PairChoice::best_gain, ordering.host_work);
  }
  const std::vector<sim::Payload> results = problem.computer.run([&](sim::Node& node) {
    node.enter_phase("ordering");
    LocalGraph graph(node, problem.graph, node_of);
    return order_as_node(node, graph, plan);
  });
  add_cut_figures(ordering, results, !plan.host_partitions);
  add_columns(ordering, results, problem.graph.count());
  return ordering;
}

}  // namespace sparsecube::kl
