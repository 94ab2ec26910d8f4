#include "algorithms/optimize/optimizer.hpp"

#include <algorithm>
#include <array>

#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/passes/auxiliary.hpp"
#include "algorithms/optimize/passes/rounding.hpp"
#include "sim/errors.hpp"

namespace sparsecube {
namespace {

constexpr double allowed_solve_error = 1e-4;
/// How far above the tolerance the check lets an optimum be, as its sizes are not the loop's.
constexpr double check_allowance = 100;
/// A point with a larger error than this is not worth rounding.
constexpr double loosest_tolerance = 1e-4;
/// A loop that has come this near to an optimum, and then stalls, was stopped by rounding errors.
constexpr double near_optimum = 1e-2;
/// An auxiliary optimum is nearly zero, and must be told apart from that.
constexpr double auxiliary_tolerance = 1e-12;
/// How far the point from which a ray starts may be from feasible.
constexpr double allowed_violation = 1e-9;
constexpr int most_continuations = 3;

/// Runs the loop in one set of units after another, until the check accepts what it gives.
class Optimizer {
 public:
  Optimizer(const Program& program, OptimizerSettings settings, sim::Multicomputer& computer,
            const AnalysisHooks& hooks)
      : program_(program), settings_(std::move(settings)), computer_(computer), hooks_(hooks) {}

  Optimization solve() && {
    if (settings_.method.as_published) {
      if (optimize(standard_form(program_, true)) || last_.least_error() > near_optimum) {
        return std::move(answer_);
      }
      answer_.needed_safeguards = true;
      settings_.method.as_published = false;
    }
    const StandardForm given = standard_form(program_, false);
    for (const auto units : {balanced_scales, unit_scales, modest_scales}) {
      if (try_units(rescaled(given, units(given.program)))) break;
    }
    return std::move(answer_);
  }

 private:
  bool try_units(StandardForm form) {
    if (optimize(form) || diagnose(form)) return true;
    const Scales scales = scales_around(form.program, last_.x);
    form = rescaled(std::move(form), scales);
    return optimize(form) || diagnose(form);
  }

  /// One pass over the program itself. Returns whether it settled the answer.
  bool optimize(const StandardForm& form) {
    Pass pass(form, settings_, computer_, hooks_);
    const bool settled = continue_until_accepted(form, pass);
    last_ = pass.attempt();
    if (answer_.first.history.empty()) answer_.first = last_;
    return settled;
  }

  /// Where the loop ends and the check is not yet content, the loop goes on with stricter tests.
  bool continue_until_accepted(const StandardForm& form, Pass& pass) {
    Method method = settings_.method;
    for (int round = 0; round <= most_continuations; ++round) {
      const Attempt& now = advance(pass, method);
      if (accept_limit(form, now) || accept_optimum(form, now)) return true;
      if (now.status == Status::optimal) {
        method.tolerance /= 100;
        continue;
      }
      if (method.as_published) return false;
      if (now.status == Status::unbounded) {
        if (find_ray(form, now.x)) return false;
      } else if (accept_infeasibility(form, now.y)) {
        return true;
      }
      if (now.status == Status::stalled) return false;
      method.seeks_certificates = false;
    }
    return false;
  }

  /// Asks the auxiliary programs why there may be no optimum.
  bool diagnose(const StandardForm& form) {
    if (feasible_.empty()) {
      const Attempt elastic = auxiliary_pass(form, feasibility_program(form.program));
      if (accept_infeasibility(form, elastic.y) || accept_limit(form, elastic)) return true;
      if (!find_feasible(form, std::span(elastic.x).first(last_.x.size())) &&
          !find_feasible(form, last_.x))
        return false;
    }
    if (ray_.empty()) {
      const Attempt best = auxiliary_pass(form, ray_program(form.program, 1));
      if (!find_ray(form, best.x)) return accept_limit(form, best);
    }
    answer_.x = feasible_;
    answer_.certificate = ray_;
    return settle(Status::unbounded, {{"certificate_flaw", ray_flaw(program_, ray_)},
                                      {"primal_residual", primal_violation(program_, feasible_)}});
  }

  const Attempt& advance(Pass& pass, Method method) {
    method.max_iterations -= answer_.iterations;
    const Count iterations = pass.attempt().iterations();
    const double time = pass.attempt().loop_time;
    const Attempt& now = pass.run(method);
    answer_.iterations += now.iterations() - iterations;
    answer_.loop_time += now.loop_time - time;
    return now;
  }

  Attempt auxiliary_pass(const StandardForm& form, const Program& auxiliary) {
    OptimizerSettings settings = settings_;
    settings.method.tolerance = std::min(settings.method.tolerance, auxiliary_tolerance);
    settings.method.seeks_certificates = false;
    if (auxiliary.rows() != form.program.rows()) settings.system = {"normal"};
    Pass pass(standard_form(auxiliary, false), settings, computer_, hooks_);
    Attempt found = advance(pass, settings.method);
    found.x = original_point(pass.form(), auxiliary, found.x);
    return found;
  }

  bool accept_limit(const StandardForm& form, const Attempt& pass) {
    if (pass.status != Status::iteration_limit) return false;
    if (answer_.x.empty()) {
      answer_.x = original_point(form, program_, pass.x);
      answer_.y = original_duals(form, pass.y);
    }
    settle(Status::iteration_limit, {{"residual", pass.solve_error}});
    answer_.checked = pass.solve_error <= allowed_solve_error;
    return true;
  }

  /// Keeps the best point so far as the answer, whether or not it passes.
  bool accept_optimum(const StandardForm& form, const Attempt& pass) {
    const double tolerance = settings_.method.tolerance;
    std::vector<double> x = original_point(form, program_, pass.x);
    std::vector<double> y = original_duals(form, pass.y);
    const bool converging = pass.status == Status::optimal || pass.status == Status::stalled;
    const double loop_error = converging ? pass.least_error() : infinity;
    if (loop_error <= std::max(loosest_tolerance, check_allowance * tolerance)) {
      round_optimum(program_, x, y, tolerance);
    }
    const Optimality found = optimality_of(program_, x, y);
    // A point that has run far off can pass the check by cancellation, so the loop must agree.
    const bool passes = std::max(loop_error, found.error()) <= check_allowance * tolerance;
    const double reached = std::max(2 * loop_error, 10 * found.error() / check_allowance);
    if (reached <= loosest_tolerance) {
      answer_.reachable_tolerance = std::min(answer_.reachable_tolerance, reached);
    }
    if (!passes && !answer_.x.empty() && found.error() >= least_error_) return false;
    least_error_ = found.error();
    answer_.x = std::move(x);
    answer_.y = std::move(y);
    answer_.check = {{"primal_residual", found.primal_residual},
                     {"dual_residual", found.dual_residual},
                     {"gap", found.gap}};
    if (!passes) return false;
    answer_.less_accurate = pass.status == Status::stalled && found.error() > tolerance;
    return settle(Status::optimal, answer_.check);
  }

  bool accept_infeasibility(const StandardForm& form, std::vector<double> weights) {
    for (Index i = 0; i < length(weights); ++i) weights[i] *= form.scales.rows[i];
    round_farkas_weights(program_, weights);
    const double flaw = farkas_flaw(program_, weights);
    if (flaw > allowed_flaw) return false;
    answer_.certificate = std::move(weights);
    return settle(Status::infeasible, {{"certificate_flaw", flaw}});
  }

  bool find_feasible(const StandardForm& form, std::span<const double> scaled) {
    std::vector<double> x = original_point(form, program_, scaled);
    round_point(program_, x, allowed_violation / 1000);
    if (primal_violation(program_, x) > allowed_violation) return false;
    feasible_ = std::move(x);
    return true;
  }

  bool find_ray(const StandardForm& form, std::span<const double> scaled) {
    std::vector<double> direction = original_direction(form, program_, scaled);
    round_ray(program_, direction);
    if (ray_flaw(program_, direction) > allowed_flaw) return false;
    ray_ = std::move(direction);
    return true;
  }

  bool settle(Status status, std::vector<std::pair<std::string, double>> check) {
    answer_.status = status;
    answer_.check = std::move(check);
    return answer_.checked = true;
  }

  const Program& program_;
  OptimizerSettings settings_;
  sim::Multicomputer& computer_;
  const AnalysisHooks& hooks_;
  Optimization answer_;
  Attempt last_;                   ///< of the latest pass over the program itself
  double least_error_ = infinity;  ///< of the answer's point
  std::vector<double> feasible_;   ///< a checked point, if one is known
  std::vector<double> ray_;        ///< likewise
};

}  // namespace

Optimization solve_program(const Program& program, const OptimizerSettings& settings,
                           sim::Multicomputer& computer, const AnalysisHooks& hooks) {
  if (has_crossed_bounds(program)) {
    return {.status = Status::infeasible, .checked = true, .check = {{"certificate_flaw", 0}}};
  }
  if (!is_convex(program)) {
    throw RunError(program.maximize
                       ? "the objective is not concave, so maximizing it is a nonconvex problem, "
                         "which this method cannot solve; check the signs of its quadratic terms"
                       : "the objective is not convex, which this method needs it to be; check the "
                         "signs of its quadratic terms");
  }
  return Optimizer(program, settings, computer, hooks).solve();
}

std::string name_of(Status status) {
  constexpr std::array names{"optimal", "infeasible", "unbounded", "iteration-limit", "stalled"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace sparsecube
