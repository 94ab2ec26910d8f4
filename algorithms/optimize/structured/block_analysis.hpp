#pragma once

#include <string>

#include "algorithms/optimize/systems/system.hpp"

/// What both block systems ask of the host before the first iteration.
namespace sparsecube {

/// The program's own blocks, or else those that find_blocks finds. Throws RunError without either.
BlockTree blocks_of(const Program& program);

/// Why the chosen ordering cannot order single blocks, or nothing.
std::string objection_to_ordering(const Stages& stages);

/// Orders the graphs of blocks with the chosen ordering, just once for a series of equal ones.
class BlockOrderer {
 public:
  explicit BlockOrderer(const SystemProblem& problem) : problem_(problem) {}
  const Permutation& order(const Graph& graph);

 private:
  const SystemProblem& problem_;
  Graph graph_;
  Permutation order_;
};

/// The factor's rows below the diagonal. First asks the hooks to admit them, and `beside` more.
Lists admitted_pattern(const Graph& graph, const AnalysisHooks& hooks, Count beside = 0);

}  // namespace sparsecube
