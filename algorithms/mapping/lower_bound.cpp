#include "algorithms/mapping/lower_bound.hpp"

namespace sparsecube {

LowerBound factor_lower_bound(const MappingProblem& problem) {
  const sim::Prices& prices = problem.machine().prices;
  sim::Work total;
  LowerBound bound;
  std::vector<double> earliest_start(problem.columns());
  for (Index j = 0; j < problem.columns(); ++j) {
    const Count count = problem.pattern().size(j);
    const sim::Work divide{.divides = count, .square_roots = 1, .loop_setups = 1};
    total += divide;
    total += {.indexed_multiply_adds = count * (count + 1) / 2, .loop_setups = count};

    const double finish = earliest_start[j] + prices.of(divide);
    bound.critical_path = std::max(bound.critical_path, finish);
    if (const Index parent = problem.parent()[j]; parent != no_parent) {
      const double modify = prices.of({.indexed_multiply_adds = count, .loop_setups = 1});
      earliest_start[parent] = std::max(earliest_start[parent], finish + modify);
    }
  }
  bound.work = prices.of(total) / problem.nodes();
  return bound;
}

}  // namespace sparsecube
