#pragma once

#include "algorithms/mapping/mapping.hpp"
#include "algorithms/ordering/ordering.hpp"
#include "algorithms/schedule/scheduler.hpp"
#include "tools/common/named.hpp"

namespace sparsecube {

/// What a user's heuristic is told. docs/extending.md explains each key.
struct Question {
  std::string heading;               ///< a JSON object, with all but the arrays below
  Named<std::vector<Count>> arrays;  ///< of integers, which grow with the matrix

  /// Both as one object, on a line.
  std::string text() const;
};

Question question_for(const MappingProblem& problem);
Question question_for(const OrderingProblem& problem);
Question question_for(const SchedulingProblem& problem);

}  // namespace sparsecube
