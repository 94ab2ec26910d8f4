#include "algorithms/schedule/heuristics.hpp"
#include "algorithms/schedule/model.hpp"
#include "sim/random.hpp"

namespace sparsecube {

Schedule search_schedule(const SchedulingProblem& problem, Count evaluations) {
  ScheduleModel model(problem);
  Schedule best = heft(problem);
  if (Schedule other = block_cyclic(problem);
      estimate_schedule(problem, other) < estimate_schedule(problem, best)) {
    best = std::move(other);
  }
  const Permutation by_rank = by_priority(best);
  double time = model.time(best.owner, by_rank);
  Random random(problem.seed);
  for (Count left = evaluations - 2; left > 0 && problem.tasks() > 0; --left) {
    const Index task = random.below(problem.tasks());
    const Index before = std::exchange(best.owner[task], random.below(problem.nodes));
    const double tried = model.time(best.owner, by_rank);
    tried <= time ? void(time = tried) : void(best.owner[task] = before);
  }
  return best;
}

}  // namespace sparsecube
