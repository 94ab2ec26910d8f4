#pragma once

#include "algorithms/stages.hpp"
#include "sim/payload.hpp"

namespace sparsecube {

/// How the interior-point loop steps, and when it ends.
struct Method {
  bool predicts = true;       ///< Mehrotra's predictor-corrector, else plain path following
  bool as_published = false;  ///< only the work of Simitçi's iteration, without our safeguards
  double tolerance = 1e-8;
  Count max_iterations = 1000;
  bool seeks_certificates = true;  ///< end as soon as the point looks like one
  bool dual_affine = false;        ///< in place of following the path; it needs `as_published`
};

struct OptimizerSettings {
  Method method;
  Choice system{"normal"};
  Stages stages;
};

enum class Status { optimal, infeasible, unbounded, iteration_limit, stalled };

/// The larger of two numbers, where NaN wins so that it cannot hide.
inline double larger(double a, double b) { return b > a || b != b ? b : a; }

/// How near a point is to the optimum. Objectives are the user's, and the rest is relative.
struct Measures {
  double primal_objective = 0;
  double dual_objective = 0;
  double primal_residual = 0;
  double dual_residual = 0;
  double gap = 0;

  double error() const { return larger(gap, larger(primal_residual, dual_residual)); }
};

}  // namespace sparsecube
