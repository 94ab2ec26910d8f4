#include "tools/calibration/least_squares.hpp"

#include <algorithm>
#include <cmath>

namespace sparsecube {
namespace {

using Point = std::vector<double>;

/// The gradient of the loss, and the Gauss-Newton estimate of its second derivatives.
struct LocalModel {
  Point gradient;
  std::vector<Point> curvature;
};

double offset_from_middle(const BoundedProblem& problem, const Point& x, std::size_t k) {
  return x[k] - (problem.least[k] + problem.most[k]) / 2;
}

double loss_at(const BoundedProblem& problem, const Point& x, const Point& residuals) {
  double loss = 0;
  for (const double r : residuals) loss += std::hypot(r, problem.scale) - problem.scale;
  for (std::size_t k = 0; k < x.size(); ++k) {
    loss += problem.pull * std::pow(offset_from_middle(problem, x, k), 2) / 2;
  }
  return loss;
}

LocalModel model_at(const BoundedProblem& problem, const Point& x, const Point& residuals) {
  std::vector<Point> slopes;
  for (std::size_t k = 0; k < x.size(); ++k) {
    const double step = x[k] + problem.probe <= problem.most[k] ? problem.probe : -problem.probe;
    Point moved = x;
    moved[k] += step;
    Point& slope = slopes.emplace_back(problem.residuals(moved));
    for (std::size_t i = 0; i < slope.size(); ++i) slope[i] = (slope[i] - residuals[i]) / step;
  }
  LocalModel model{Point(x.size()), std::vector<Point>(x.size(), Point(x.size()))};
  for (std::size_t k = 0; k < x.size(); ++k) {
    model.gradient[k] = problem.pull * offset_from_middle(problem, x, k);
    model.curvature[k][k] = problem.pull;
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      const double weighted = slopes[k][i] / std::hypot(residuals[i], problem.scale);
      model.gradient[k] += weighted * residuals[i];
      for (std::size_t l = 0; l < x.size(); ++l) model.curvature[k][l] += weighted * slopes[l][i];
    }
  }
  return model;
}

/// The minimum of the damped model within the bounds, by relaxing one unknown at a time.
Point minimum_of(const LocalModel& model, const BoundedProblem& problem, const Point& x,
                 double damping) {
  constexpr int passes = 5000;
  Point y = x;
  for (int pass = 0; pass < passes; ++pass) {
    for (std::size_t k = 0; k < x.size(); ++k) {
      double slope = model.gradient[k] + damping * (y[k] - x[k]);
      for (std::size_t l = 0; l < x.size(); ++l) slope += model.curvature[k][l] * (y[l] - x[l]);
      y[k] = std::clamp(y[k] - slope / (model.curvature[k][k] + damping), problem.least[k],
                        problem.most[k]);
    }
  }
  return y;
}

}  // namespace

Point fit_least_squares(const BoundedProblem& problem, int steps,
                        const std::function<void(int, double)>& report) {
  constexpr int tries = 4;
  Point x = problem.start;
  Point residuals = problem.residuals(x);
  double loss = loss_at(problem, x, residuals);
  double damping = 0.1;
  report(0, loss / residuals.size());
  for (int step = 1; step <= steps; ++step) {
    const LocalModel model = model_at(problem, x, residuals);
    const double before = loss;
    for (int attempt = 0; attempt < tries && loss == before; ++attempt) {
      const Point y = minimum_of(model, problem, x, damping);
      const Point theirs = problem.residuals(y);
      const bool better = loss_at(problem, y, theirs) < loss;
      damping *= better ? 0.25 : 8;
      if (!better) continue;
      x = y;
      residuals = theirs;
      loss = loss_at(problem, x, residuals);
    }
    report(step, loss / residuals.size());
    if (loss > 0.998 * before) break;
  }
  return x;
}

}  // namespace sparsecube
