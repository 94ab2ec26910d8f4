#include "algorithms/optimize/loop/iteration.hpp"

#include <array>
#include <cmath>
#include <optional>

#include "algorithms/optimize/loop/steps.hpp"

namespace sparsecube {
namespace {

/// Decides when the loop ends. It sees only what all nodes know, so they all decide alike.
class StoppingRule {
 public:
  explicit StoppingRule(const Method& method) : method_(method) {}

  std::optional<Status> verdict(const Residuals& r, Count iterations) {
    if (r.error() <= method_.tolerance) return Status::optimal;
    if (method_.seeks_certificates) {
      if (proves(r.farkas_flaw, nearly_infeasible_)) return Status::infeasible;
      if (proves(r.ray_flaw, nearly_unbounded_)) return Status::unbounded;
    }
    if (!std::isfinite(r.error())) return Status::stalled;
    if (iterations >= method_.max_iterations) return Status::iteration_limit;
    idle_iterations_ = progresses(r) ? 0 : idle_iterations_ + 1;
    if (idle_iterations_ >= patience) return Status::stalled;
    return {};
  }

 private:
  static constexpr int patience = 15;

  /// Whether a certificate is nearly flawless, or has been good for several iterations running.
  static bool proves(double flaw, int& good_iterations) {
    good_iterations = flaw <= 1e-7 ? good_iterations + 1 : 0;
    return flaw <= 1e-9 || good_iterations >= 5;
  }

  /// Whether a measure that still matters is clearly below its record.
  bool progresses(const Residuals& r) {
    const Measures& m = r.measures;
    const std::array<double, 3> relative{m.primal_residual, m.dual_residual, m.gap};
    const std::array<double, 3> now{m.primal_residual, m.dual_residual,
                                    m.gap * (1 + std::abs(m.primal_objective))};
    bool found = false;
    for (std::size_t k = 0; k < now.size(); ++k) {
      if (relative[k] <= method_.tolerance || now[k] > 0.9 * records_[k]) continue;
      records_[k] = now[k];
      found = true;
    }
    return found;
  }

  const Method& method_;
  std::array<double, 3> records_{infinity, infinity, infinity};
  int idle_iterations_ = 0;
  int nearly_infeasible_ = 0;
  int nearly_unbounded_ = 0;
};

}  // namespace

Ending iterate(LocalProgram& program, Point point, const Method& method) {
  Ending ending{.point = point};
  StoppingRule rule(method);
  Shift shift = first_shift(program);
  double least_error = infinity;
  for (Count iterations = 0;; ++iterations) {
    const Residuals residuals = residuals_at(program, point, method);
    ending.history.push_back(residuals.measures);
    // A slight gain is not worth the harm that steps at the limit of accuracy do to the
    // multipliers.
    if (residuals.error() < least_error / 2 && !method.as_published) {
      least_error = residuals.error();
      ending.point = {point.x, point.y};
      program.charge_each(program.variables() + program.rows(), {.word_copies = 1});
    }
    if (const std::optional<Status> status = rule.verdict(residuals, iterations)) {
      ending.status = *status;
      if (*status != Status::stalled || method.as_published) ending.point = std::move(point);
      if (*status != Status::iteration_limit) ending.last_solve = {};
      return ending;
    }
    ending.last_solve = take_step(program, point, residuals, method, shift);
  }
}

}  // namespace sparsecube
