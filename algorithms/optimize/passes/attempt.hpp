#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "algorithms/optimize/loop/iteration.hpp"

namespace sparsecube {

/// What one pass of the loop over one standard form has given, in that form's own terms.
struct Attempt {
  Status status = Status::stalled;  ///< as the nodes saw it
  std::vector<double> x;
  std::vector<double> y;          ///< the objective's rate of change with each row's bound
  std::vector<Measures> history;  ///< of the starting point, and after each iteration
  double loop_time = 0;           ///< without the starting point
  /// At the iteration limit: the last linear solve's backward error, as the host finds it.
  double solve_error = 0;
  std::shared_ptr<const Layout> layout;
  std::vector<std::pair<std::string, double>> figures;

  /// Of any of its points, as the loop measures it.
  double least_error() const;
  Count iterations() const { return history.empty() ? 0 : length(history) - 1; }
};

/// One program on the nodes. The host may stop the loop to look at its point, and let it go on.
class Pass {
 public:
  /// Prepares the program on the host, and has the nodes find their starting point.
  Pass(StandardForm form, const OptimizerSettings& settings, sim::Multicomputer& computer,
       const AnalysisHooks& hooks);
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;

  /// Runs the loop from where it last ended, which must not have been a stall.
  const Attempt& run(const Method& method);

  const StandardForm& form() const { return form_; }
  const Attempt& attempt() const { return attempt_; }

 private:
  void run_nodes(const std::function<Ending(LocalProgram&)>& program);

  StandardForm form_;
  Yardstick yardstick_;
  SystemProblem problem_;
  PreparedSystem system_;
  std::vector<Ending> endings_;
  Attempt attempt_;
};

}  // namespace sparsecube
