#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/work.hpp"

namespace sparsecube {

/// Watches that the nodes together pay for a stage's arithmetic. It is the host's observer: the
/// nodes only tell it things, and learn nothing from it. Under MPI, where time is measured and not
/// charged, it hears from one node alone.
class ChargeAudit {
 public:
  ChargeAudit() = default;
  /// Each call of `stage`, as messages name it, needs at least `least_operations`.
  ChargeAudit(std::string stage, Count least_operations, int nodes)
      : stage_(std::move(stage)), least_operations_(least_operations), calls_(nodes) {}

  /// Takes a node's total charges before and after its next call of the stage. Throws RunError if
  /// it is the last node to end that call, and all have been charged too little.
  void note(int node, const sim::Work& before, const sim::Work& after);

 private:
  struct Call {
    Count operations = 0;
    std::size_t nodes = 0;
  };

  std::string stage_;
  Count least_operations_ = 0;
  std::vector<Count> calls_;  ///< that each node has ended
  std::map<Count, Call> unfinished_;
};

}  // namespace sparsecube
