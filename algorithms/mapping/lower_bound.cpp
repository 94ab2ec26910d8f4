#include "algorithms/mapping/lower_bound.hpp"

#include "algorithms/factor/column_work.hpp"

namespace sparsecube {

LowerBound factor_lower_bound(const MappingProblem& problem) {
  const sim::Prices& prices = problem.machine().prices;
  sim::Work total;
  LowerBound bound;
  std::vector<double> earliest_start(problem.columns());
  for (Index j = 0; j < problem.columns(); ++j) {
    const Count count = problem.pattern().size(j);
    total += work_of::cdiv(count) + work_of::cmods_from(count);

    const double finish = earliest_start[j] + prices.of(work_of::cdiv(count));
    bound.critical_path = std::max(bound.critical_path, finish);
    if (const Index parent = problem.parent()[j]; parent != no_parent) {
      const double modify = prices.of(work_of::cmods(1, count));
      earliest_start[parent] = std::max(earliest_start[parent], finish + modify);
    }
  }
  bound.work = prices.of(total) / problem.nodes();
  return bound;
}

}  // namespace sparsecube
