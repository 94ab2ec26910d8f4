#pragma once

#include <functional>
#include <string>
#include <vector>

#include "algorithms/mapping/mapping.hpp"
#include "algorithms/registry.hpp"
#include "algorithms/stages.hpp"
#include "sim/multicomputer.hpp"

namespace sparsecube {

/// A matrix's graph in elimination order, with the node of each column.
struct SymbolicProblem {
  const Graph& graph;
  const Mapping& mapping;
  sim::Multicomputer& computer;
};

/// A way to find the elimination forest. One with no `find` takes the host's.
struct ForestAlgorithm {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  std::function<std::vector<Index>(const SymbolicProblem&, const Options&)> find;
  Objection objection;
};

/// A way to find the factor's pattern. One with no `find` takes the host's.
struct SymbolicAlgorithm {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  std::function<Lists(const SymbolicProblem&, const std::vector<Index>& parent, const Options&)>
      find;
  Objection objection;
};

Registry<ForestAlgorithm>& forest_algorithms();
Registry<SymbolicAlgorithm>& symbolic_algorithms();

}  // namespace sparsecube
