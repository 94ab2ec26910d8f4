#include "algorithms/optimize/optimizer.hpp"

#include <algorithm>
#include <array>

#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/passes/auxiliary.hpp"
#include "sim/errors.hpp"

namespace sparsecube {
namespace {

constexpr double allowed_flaw = 1e-6;
constexpr double allowed_solve_error = 1e-4;
/// How far above the tolerance the best point of a stalled loop may be, and still count as optimal.
constexpr double stalled_allowance = 30;
/// The same for the host's check, whose norms are not quite the loop's.
constexpr double check_allowance = 100;

double least_error(const std::vector<Measures>& history) {
  double least = infinity;
  for (const Measures& m : history) {
    if (m.gap < least && m.primal_residual < least && m.dual_residual < least) {
      least = std::max({m.gap, m.primal_residual, m.dual_residual});
    }
  }
  return least;
}

/// Runs the loop, judges what it gives, and asks the auxiliary programs if that settles nothing.
class Optimizer {
 public:
  Optimizer(const Program& program, const OptimizerSettings& settings, sim::Multicomputer& computer,
            const AnalysisHooks& hooks)
      : program_(program), settings_(settings), computer_(computer), hooks_(hooks) {}

  Optimization solve() && {
    answer_.first = pass_over(program_, settings_);
    const Attempt& first = answer_.first;
    answer_.x = first.x;
    answer_.y = first.y;
    if (!accept_limit(first) && !accept_optimum(first) && !settings_.method.as_published)
      diagnose();
    return std::move(answer_);
  }

 private:
  Attempt pass_over(const Program& program, OptimizerSettings settings) {
    settings.method.max_iterations -= answer_.iterations;
    Attempt pass = attempt(program, settings, computer_, hooks_);
    answer_.iterations += pass.iterations();
    answer_.loop_time += pass.loop_time;
    return pass;
  }

  /// An auxiliary optimum is nearly zero, and must be told apart from that.
  Attempt auxiliary_pass(const Program& auxiliary) {
    OptimizerSettings settings = settings_;
    settings.method.tolerance = std::min(settings.method.tolerance, 1e-11);
    if (auxiliary.rows() != program_.rows()) settings.system = {"normal"};
    return pass_over(auxiliary, settings);
  }

  void diagnose() {
    units_ = natural_units(program_);
    const Attempt& first = answer_.first;
    if (first.status == Status::infeasible && accept_infeasibility(first, program_.maximize))
      return;

    const Program elastic = feasibility_program(program_, units_);
    Attempt feasibility = auxiliary_pass(elastic);
    if (accept_infeasibility(feasibility, false) || accept_limit(feasibility)) return;
    if (objective_at(elastic, feasibility.x) > allowed_flaw) return;
    feasibility.x.resize(program_.columns());
    if (first.status == Status::unbounded && accept_ray(feasibility.x, first.direction)) return;

    const Attempt ray = auxiliary_pass(ray_program(program_, units_));
    if (!accept_ray(feasibility.x, ray.x)) accept_limit(ray);
  }

  bool accept_limit(const Attempt& pass) {
    if (pass.status != Status::iteration_limit) return false;
    settle(Status::iteration_limit, {{"residual", pass.solve_error}});
    answer_.checked = pass.solve_error <= allowed_solve_error;
    return true;
  }

  bool accept_optimum(const Attempt& pass) {
    const double tolerance = settings_.method.tolerance;
    const Optimality found = optimality_of(program_, pass.x, pass.y);
    answer_.check = {{"primal_residual", found.primal_residual},
                     {"dual_residual", found.dual_residual},
                     {"gap", found.gap}};
    const bool near = pass.status == Status::stalled && !settings_.method.as_published &&
                      least_error(pass.history) <= stalled_allowance * tolerance;
    if (pass.status != Status::optimal && !near) return false;
    if (found.error() > check_allowance * tolerance) return false;
    answer_.less_accurate = near;
    return settle(Status::optimal, answer_.check);
  }

  bool accept_infeasibility(const Attempt& pass, bool maximized) {
    std::vector<double> weights = pass.y;
    for (double& weight : weights) weight *= maximized ? -1 : 1;
    const double flaw = farkas_flaw(program_, weights, units_);
    if (flaw > allowed_flaw) return false;
    answer_.certificate = std::move(weights);
    return settle(Status::infeasible, {{"certificate_flaw", flaw}});
  }

  bool accept_ray(const std::vector<double>& feasible, const std::vector<double>& direction) {
    const double violation = primal_violation(program_, feasible);
    const double flaw = ray_flaw(program_, direction, units_);
    if (flaw > allowed_flaw || violation > allowed_flaw) return false;
    answer_.x = feasible;
    answer_.certificate = direction;
    return settle(Status::unbounded, {{"certificate_flaw", flaw}, {"primal_residual", violation}});
  }

  bool settle(Status status, std::vector<std::pair<std::string, double>> check) {
    answer_.status = status;
    answer_.check = std::move(check);
    return answer_.checked = true;
  }

  const Program& program_;
  const OptimizerSettings& settings_;
  sim::Multicomputer& computer_;
  const AnalysisHooks& hooks_;
  NaturalUnits units_;
  Optimization answer_;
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
