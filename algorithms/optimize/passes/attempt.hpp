#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "algorithms/direct/analysis.hpp"
#include "algorithms/optimize/method.hpp"
#include "algorithms/optimize/program.hpp"

namespace sparsecube {

struct OptimizerSettings {
  Method method;
  Choice system{"normal"};
  Stages stages;
};

/// What one pass of the loop over one program gave, in that program's own terms.
struct Attempt {
  Status status = Status::stalled;  ///< as the nodes saw it
  std::vector<double> x;
  std::vector<double> y;          ///< the objective's rate of change with each row's bound
  std::vector<double> direction;  ///< x without the fixed columns
  std::vector<Measures> history;  ///< of the starting point, and after each iteration
  double loop_time = 0;           ///< without the starting point
  /// At the iteration limit: the last linear solve's backward error, as the host finds it.
  double solve_error = 0;
  std::shared_ptr<const Layout> layout;
  std::vector<std::pair<std::string, double>> figures;

  Count iterations() const { return length(history) - 1; }
};

/// Prepares the program on the host, and runs the starting point and then the loop on the nodes.
Attempt attempt(const Program& program, const OptimizerSettings& settings,
                sim::Multicomputer& computer, const AnalysisHooks& hooks);

}  // namespace sparsecube
