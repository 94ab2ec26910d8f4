#include "algorithms/mapping/lower_bound.hpp"

#include <cmath>

#include "algorithms/factor/column_work.hpp"

namespace sparsecube {
namespace {

/// How many times as fast as `usual` a node with `own` prices is at best, whatever its share of the
/// work.
double best_speed(const sim::Prices& usual, const sim::Prices& own) {
  double best = 0;
  for (const auto price : {&sim::Prices::indexed_multiply_add, &sim::Prices::divide,
                           &sim::Prices::square_root, &sim::Prices::loop_setup}) {
    if (usual.*price == 0) continue;
    best = std::max(best, own.*price > 0 ? usual.*price / own.*price : HUGE_VAL);
  }
  return best > 0 ? best : 1;
}

}  // namespace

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
  double fastest = 0;
  double together = 0;
  for (int node = 0; node < problem.nodes(); ++node) {
    const double speed = best_speed(prices, problem.machine().prices_of(node));
    fastest = std::max(fastest, speed);
    together += speed;
  }
  bound.work = prices.of(total) / together * problem.machine().least_pace();
  bound.critical_path *= problem.machine().least_pace() / fastest;
  return bound;
}

}  // namespace sparsecube
