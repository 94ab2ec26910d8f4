#include "algorithms/direct/analysis.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "algorithms/factor/factorization.hpp"
#include "algorithms/factor/tasks/tasks.hpp"
#include "algorithms/ordering/local_graph.hpp"
#include "algorithms/solve/solver.hpp"
#include "algorithms/symbolic/on_nodes.hpp"

namespace sparsecube {
namespace {

void require_one_a_column(const std::string& source, const char* what, Count given, Index columns) {
  if (given == columns) return;
  throw RunError(fmt::format("{} gave {} {} for {} columns", source, given, what, columns));
}

void require_permutation(const Permutation& order, Index columns, const std::string& source) {
  require_one_a_column(source, "entries", length(order), columns);
  std::vector<bool> seen(columns);
  for (Index k = 0; k < columns; ++k) {
    const bool inside = order[k] >= 0 && order[k] < columns;
    if (!inside || seen[order[k]]) {
      throw RunError(fmt::format("{} gave order[{}] = {}, but each of 0 to {} must come just once",
                                 source, k, order[k], columns - 1));
    }
    seen[order[k]] = true;
  }
}

void require_valid(const Mapping& mapping, Index columns, int nodes, const std::string& source) {
  require_one_a_column(source, "owners", length(mapping.owner), columns);
  if (!mapping.priority.empty()) {
    require_one_a_column(source, "priorities", length(mapping.priority), columns);
  }
  for (Index j = 0; j < columns; ++j) {
    if (mapping[j] < 0 || mapping[j] >= nodes) {
      throw RunError(fmt::format("{} gave owner[{}] = {}, but the nodes are 0 to {}", source, j,
                                 mapping[j], nodes - 1));
    }
    if (!mapping.priority.empty() && std::isnan(mapping.priority[j])) {
      throw RunError(fmt::format("{} gave a priority[{}] that is not a number", source, j));
    }
  }
}

Ordering order_columns(const Graph& graph, const Stages& stages, sim::Multicomputer& computer,
                       const AnalysisHooks& hooks) {
  const OrderingAlgorithm& row = orderings().at(stages.ordering.name);
  const auto compute = [&] {
    return row.order({graph, stages.seed, computer},
                     stages.ordering.options.with_defaults(row.options));
  };
  Ordering ordering = hooks.reuse_ordering ? hooks.reuse_ordering(graph, compute) : compute();
  require_permutation(ordering.order, graph.count(), "the ordering " + row.name);
  if (computer.machine().prices.of(ordering.host_work) > 0) {
    computer.charge_host("ordering", ordering.host_work);
  }
  return ordering;
}

Mapping map_columns(const Layout& layout, const Stages& stages, const sim::Machine& machine) {
  const MappingAlgorithm& row = mappings().at(stages.mapping.name);
  const MappingProblem problem(layout.parent, layout.pattern, layout.nodes, machine, stages.seed,
                               layout.ordering.owner);
  const Options options = stages.mapping.options.with_defaults(row.options);
  Mapping mapping =
      row.map_for ? row.map_for(problem, options, stages.factor) : row.map(problem, options);
  require_valid(mapping, layout.columns(), layout.nodes, "the mapping " + row.name);
  return mapping;
}

/// Goes on with what the nodes computed, which must be what the host's serial reference gives.
template <class Structure>
void adopt(Structure& reference, Structure from_nodes, const std::string& what) {
  if (from_nodes != reference) {
    throw RunError("the nodes' " + what + " differs from the serial one");
  }
  reference = std::move(from_nodes);
}

/// Moves the columns' structures from where the ordering left them to where the mapping wants them.
void redistribute_columns(const Layout& layout, sim::Multicomputer& computer) {
  const std::vector<Index>& placed = layout.ordering.owner;
  if (placed.empty() || placed == layout.mapping.owner) return;
  std::vector<LocalGraph::Transfer> transfers(layout.columns());
  for (Index j = 0; j < layout.columns(); ++j) transfers[j] = {j, layout.owner(j)};
  computer.run([&](sim::Node& node) {
    node.enter_phase("redistribute");
    LocalGraph(node, layout.graph, placed).transfer(transfers);
    return sim::Payload{};
  });
}

/// The factorization needs the length of each row. The thesis times this apart from the pattern.
void count_rows_on_nodes(Layout& layout, const SymbolicProblem& problem) {
  std::vector<sim::Payload> counts = problem.computer.run([&](sim::Node& node) {
    node.enter_phase("row_counts");
    return sim::Payload{count_row_entries(node, OwnColumns(node, problem), layout.parent)};
  });
  for (int node = 0; node < layout.nodes; ++node) {
    adopt(layout.shares[node].row_counts, std::move(counts[node].integers), "count of row entries");
  }
}

}  // namespace

std::string objection_to(const Stages& stages, int nodes) {
  std::string found;
  const auto ask = [&](const char* key, const auto& table, const Choice& choice) {
    const Objection& objection = table.at(choice.name).objection;
    const std::string reason = objection && found.empty() ? objection(stages, nodes) : "";
    if (!reason.empty()) found = fmt::format(R"({} "{}" cannot run: {})", key, choice.name, reason);
  };
  ask("ordering", orderings(), stages.ordering);
  ask("mapping", mappings(), stages.mapping);
  ask("forest", forest_algorithms(), stages.forest);
  ask("symbolic", symbolic_algorithms(), stages.symbolic);
  ask("factor", factorizations(), stages.factor);
  if (runs_tasks(stages)) ask("scheduler", schedulers(), stages.scheduler);
  ask("forward", forward_solvers(), stages.forward);
  ask("backward", backward_solvers(), stages.backward);
  return found;
}

Layout analyse(const Graph& graph, const Stages& stages, sim::Multicomputer& computer,
               const AnalysisHooks& hooks, std::span<const double> signs) {
  Layout layout;
  layout.nodes = computer.nodes();
  layout.ordering = order_columns(graph, stages, computer, hooks);
  layout.graph = permute(graph, layout.ordering.order);
  if (!signs.empty()) {
    for (const Index column : layout.ordering.order) layout.signs.push_back(signs[column]);
  }

  // A mapping needs the tree and the pattern, and the nodes need the mapping. So the host always
  // finds both, but is charged only for those that the scenario leaves to it.
  sim::Work forest_work;
  sim::Work symbolic_work;
  layout.parent = elimination_tree(layout.graph, &forest_work);
  if (hooks.admit_factor) {
    const std::vector<Index> counts = column_counts(layout.graph, layout.parent);
    hooks.admit_factor(std::accumulate(counts.begin(), counts.end(), Count{0}));
  }
  layout.pattern = factor_pattern(layout.graph, layout.parent, &symbolic_work);
  const auto map = [&] { return map_columns(layout, stages, computer.machine()); };
  layout.mapping = hooks.reuse_mapping ? hooks.reuse_mapping(layout, map) : map();
  redistribute_columns(layout, computer);

  const SymbolicProblem problem{layout.graph, layout.mapping, computer};
  if (const auto& row = forest_algorithms().at(stages.forest.name); row.find) {
    adopt(layout.parent, row.find(problem, stages.forest.options.with_defaults(row.options)),
          "elimination forest");
  } else {
    computer.charge_host("forest", forest_work);
  }
  const SymbolicAlgorithm& symbolic = symbolic_algorithms().at(stages.symbolic.name);
  if (symbolic.find) {
    adopt(layout.pattern,
          symbolic.find(problem, layout.parent,
                        stages.symbolic.options.with_defaults(symbolic.options)),
          "pattern of the factor");
  } else {
    computer.charge_host("symbolic", symbolic_work);
  }
  layout.distribute();
  if (symbolic.find) count_rows_on_nodes(layout, problem);
  if (runs_tasks(stages)) {
    layout.tasks = schedule_tasks(layout, stages, computer.machine(), hooks.reuse_schedule);
  }
  return layout;
}

}  // namespace sparsecube
