#pragma once

#include "algorithms/mapping/mapping.hpp"
#include "algorithms/ordering/ordering.hpp"
#include "tools/common/named.hpp"

namespace sparsecube {

/// What a user's heuristic is told. docs/extending.md explains each key.
struct Question {
  std::string heading;               ///< a JSON object, with all that concerns the machine
  Named<std::vector<Count>> arrays;  ///< those that grow with the matrix

  /// Both as one object, on a line.
  std::string text() const;
};

Question question_for(const MappingProblem& problem);
Question question_for(const OrderingProblem& problem);

}  // namespace sparsecube
