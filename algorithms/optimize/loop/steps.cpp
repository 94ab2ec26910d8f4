#include "algorithms/optimize/loop/steps.hpp"

#include <algorithm>
#include <cmath>

namespace sparsecube {
namespace {

constexpr double published_share = 0.95;      ///< of the way to the nearest bound
constexpr double path_following_share = 0.2;  ///< of μ
constexpr int most_correctors = 2;

struct StepLengths {
  double primal = 0;
  double dual = 0;

  double shorter() const { return std::min(primal, dual); }
};

/// One iteration's choice of a direction, and of how far to follow it.
class Stepper {
 public:
  Stepper(LocalProgram& program, Point& point, const Residuals& residuals, const Method& method,
          Shift& shift)
      : program_(program),
        point_(point),
        residuals_(residuals),
        method_(method),
        newton_(program, point, residuals, method, shift) {}

  /// Simitçi's Figure 2.1: Newton's step towards the point of the central path with a smaller μ.
  Point path_following() {
    return newton_.direction(change_towards(path_following_share * residuals_.mu));
  }

  /// Mehrotra (1992), and Simitçi's Figures 2.3 and 2.4. The step that aims straight at the optimum
  /// tells how far μ can fall, and what the linearization leaves out.
  Point predictor_corrector() {
    const Point predictor = newton_.direction(change_towards(0));
    const double target = centring(predictor) * residuals_.mu;
    Vector change = change_towards(target);
    for (Index p = 0; p < pairs(); ++p) change[p] -= predictor.t[p] * predictor.z[p];
    program_.charge_each(pairs(), {.dense_multiply_adds = 1});
    Point corrector = newton_.direction(change);
    if (!method_.as_published) correct_centrality(corrector, change, target);
    return corrector;
  }

  void move_along(const Point& direction) {
    // The nearer the optimum, the nearer to a bound a step may go.
    const double safe = std::clamp(1 - residuals_.measures.gap, 0.99, 0.9999);
    const bool cautious = method_.as_published || !method_.predicts;
    const StepLengths lengths = step_lengths(direction, cautious ? published_share : safe);
    advance(point_.x, lengths.primal, direction.x);
    advance(point_.t, lengths.primal, direction.t);
    advance(point_.y, lengths.dual, direction.y);
    advance(point_.z, lengths.dual, direction.z);
  }

  const LinearSolve& last_solve() const { return newton_.last_solve(); }

 private:
  Index pairs() const { return length(point_.t); }

  Vector change_towards(double mu) {
    Vector change(pairs());
    for (Index p = 0; p < pairs(); ++p) change[p] = mu - point_.t[p] * point_.z[p];
    program_.charge_each(pairs(), {.dense_multiply_adds = 1});
    return change;
  }

  /// The ratio test: `share` of the way to the nearest bound, and at most a whole step.
  StepLengths step_lengths(const Point& direction, double share) {
    double primal = 0;
    double dual = 0;
    for (Index p = 0; p < pairs(); ++p) {
      primal = larger(primal, -direction.t[p] / point_.t[p]);
      dual = larger(dual, -direction.z[p] / point_.z[p]);
    }
    program_.charge_each(pairs(), {.dense_multiply_adds = 2, .divides = 2});
    const Vector steepest = program_.combine({.maxima = {primal, dual}}).maxima;
    StepLengths lengths{share / larger(share, steepest[0]), share / larger(share, steepest[1])};
    // Q ties the dual residual to x, so only equal steps are sure to lower it.
    if (program_.form.program.is_quadratic()) lengths.primal = lengths.dual = lengths.shorter();
    return lengths;
  }

  double product_after(Index p, const Point& direction, StepLengths lengths) const {
    return (point_.t[p] + lengths.primal * direction.t[p]) *
           (point_.z[p] + lengths.dual * direction.z[p]);
  }

  /// The share of μ that the corrector aims at.
  double centring(const Point& predictor) {
    if (method_.as_published) {
      const double alpha = 1 / step_lengths(predictor, published_share).shorter();
      return 2 * (alpha - 1) / (alpha + 20);
    }
    const StepLengths lengths = step_lengths(predictor, 1);
    double sum = 0;
    for (Index p = 0; p < pairs(); ++p) sum += product_after(p, predictor, lengths);
    program_.charge_each(pairs(), {.dense_multiply_adds = 3});
    sum = program_.combine({{sum}}).sums[0];
    const double ratio = sum > 0 ? std::min(sum / (residuals_.pairs * residuals_.mu), 1.0) : 0;
    return ratio * ratio * ratio;
  }

  /// Gondzio's correctors (1996): look a little beyond the step that is possible, and pull the
  /// products that would be far from the target there back towards it.
  void correct_centrality(Point& direction, Vector& change, double target) {
    StepLengths lengths = step_lengths(direction, 1);
    for (int round = 0; round < most_correctors && lengths.shorter() < 0.9; ++round) {
      const auto farther = [](double step) { return std::min(1.0, 1.5 * step + 0.1); };
      const StepLengths wanted{farther(lengths.primal), farther(lengths.dual)};
      for (Index p = 0; p < pairs(); ++p) {
        const double product = product_after(p, direction, wanted);
        const double pull = std::clamp(product, 0.1 * target, 10 * target) - product;
        change[p] += std::max(pull, -10 * target);
      }
      program_.charge_each(pairs(), {.dense_multiply_adds = 8});
      Point corrected = newton_.direction(change);
      const StepLengths reached = step_lengths(corrected, 1);
      if (!(reached.primal * reached.dual > 1.02 * lengths.primal * lengths.dual)) return;
      direction = std::move(corrected);
      lengths = reached;
    }
  }

  void advance(Vector& values, double step, const Vector& direction) {
    for (Index k = 0; k < length(values); ++k) values[k] += step * direction[k];
    program_.charge_each(length(values), {.dense_multiply_adds = 1});
  }

  LocalProgram& program_;
  Point& point_;
  const Residuals& residuals_;
  const Method& method_;
  NewtonEquations newton_;
};

}  // namespace

LinearSolve take_step(LocalProgram& program, Point& point, const Residuals& residuals,
                      const Method& method, Shift& shift) {
  Stepper stepper(program, point, residuals, method, shift);
  stepper.move_along(method.predicts ? stepper.predictor_corrector() : stepper.path_following());
  return stepper.last_solve();
}

}  // namespace sparsecube
