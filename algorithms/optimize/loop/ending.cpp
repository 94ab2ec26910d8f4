#include "algorithms/optimize/loop/ending.hpp"

namespace sparsecube {
namespace {

/// The one list of an ending's numbers, for both directions. `count` sees each vector's length.
template <class VisitCount, class VisitNumber>
void visit_fields(Ending& ending, VisitCount count, VisitNumber number) {
  Point& point = ending.point;
  LinearSolve& solve = ending.last_solve;
  ending.status = static_cast<Status>(count(static_cast<Index>(ending.status)));
  for (Vector* vector : {&point.x, &point.y, &point.t, &point.z, &solve.h, &solve.f, &solve.g,
                         &solve.dx, &solve.dy}) {
    vector->resize(count(length(*vector)));
    for (double& value : *vector) number(value);
  }
  number(solve.regularization);
  ending.history.resize(count(length(ending.history)));
  for (Measures& m : ending.history) {
    for (double* value :
         {&m.primal_objective, &m.dual_objective, &m.primal_residual, &m.dual_residual, &m.gap}) {
      number(*value);
    }
  }
}

}  // namespace

sim::Payload pack(Ending ending) {
  sim::Payload payload;
  visit_fields(
      ending, [&](Index count) { return payload.integers.emplace_back(count); },
      [&](double value) { payload.reals.push_back(value); });
  return payload;
}

Ending unpack_ending(const sim::Payload& payload) {
  Ending ending;
  auto integer = payload.integers.begin();
  auto real = payload.reals.begin();
  visit_fields(
      ending, [&](Index /*count*/) { return *integer++; }, [&](double& value) { value = *real++; });
  return ending;
}

}  // namespace sparsecube
