#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "algorithms/registry.hpp"
#include "algorithms/sparse/matrix.hpp"
#include "algorithms/stages.hpp"
#include "sim/multicomputer.hpp"

namespace sparsecube {

struct OrderingProblem {
  const Graph& graph;
  /// Zero keeps the input's numbering for breaking ties. Any other seed breaks them differently.
  Count seed = 0;
  /// For an ordering that is computed on the nodes, or depends on their number or costs.
  sim::Multicomputer& computer;
};

struct Ordering {
  Permutation order;
  /// Serial work that is charged as the host time of the phase `ordering`.
  sim::Work host_work;
  /// From an ordering that also places the columns: the node of each, in elimination order.
  std::vector<Index> owner;
  /// Series that the results report under "ordering", such as separator sizes by level.
  std::map<std::string, std::vector<double>> figures;
  /// From an ordering that places the columns: its parts and separators as a forest. A column's
  /// parent is the next of its part or separator, and after the last the first of the nearest
  /// separator around it. All columns of one node lie on one path.
  std::vector<Index> dissection;
};

struct OrderingAlgorithm {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  std::function<Ordering(const OrderingProblem&, const Options&)> order;
  /// It gives only `order` and `host_work`, from graph, options and seed alone, so a sweep may
  /// compute it once for all machines and node counts.
  bool reusable = false;
  /// It gives `owner`, and so makes `from-ordering` the default mapping.
  bool places_columns = false;
  Objection objection;
};

Registry<OrderingAlgorithm>& orderings();

}  // namespace sparsecube
