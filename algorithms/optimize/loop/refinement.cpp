#include "algorithms/optimize/loop/refinement.hpp"

#include <cmath>

#include "algorithms/sparse/vectors.hpp"

namespace sparsecube {
namespace {

constexpr int most_rounds = 20;
constexpr int most_idle_rounds = 3;

/// Vectors here have an entry for each variable, then one for each row.
class Refinement {
 public:
  Refinement(LocalProgram& program, LinearSolve& solve, double primal_allowance,
             double dual_allowance)
      : program_(program), solve_(solve), first_row_(program.variables()) {
    for (const double w : program.variable_weight) weight_.push_back(w / dual_allowance);
    for (const double w : program.row_weight) weight_.push_back(w / primal_allowance);
    residual_ = weighted_image(solve.dx, solve.dy);
    for (Index k = 0; k < size(); ++k) {
      const double side = k < first_row_ ? solve.f[k] : solve.g[k - first_row_];
      residual_[k] = weight_[k] * side - residual_[k];
    }
    program.charge_each(size(), {.dense_multiply_adds = 2});
  }

  /// The residual's length, in allowances.
  double error() { return std::sqrt(program_.combine({{dot(residual_, residual_)}}).sums[0]); }

  /// Solves for the residual, and takes the best solution that all corrections so far can give.
  void improve() {
    Correction next{residual_};
    for (Index k = 0; k < size(); ++k) next.step[k] /= weight_[k];
    program_.charge_each(size(), {.divides = 1});
    const std::span<double> dx = std::span(next.step).first(first_row_);
    const std::span<double> dy = std::span(next.step).subspan(first_row_);
    program_.solve(dx, dy);
    next.image = weighted_image(dx, dy);
    orthogonalize(next);

    const Vector sums =
        program_.combine({{dot(next.image, next.image), dot(next.image, residual_)}}).sums;
    const double share = sums[1] / sums[0];
    if (!std::isfinite(share)) return;
    add(solve_.dx, share, dx);
    add(solve_.dy, share, dy);
    add(residual_, -share, next.image);
    next.square = sums[0];
    next.memory = program_.node.hold({.reals = 2 * Count{size()}});
    corrections_.push_back(std::move(next));
  }

 private:
  struct Correction {
    Vector step;
    Vector image;
    double square = 0;  ///< of the image's length
    sim::Reservation memory;
  };

  Index size() const { return length(weight_); }

  Vector weighted_image(std::span<const double> dx, std::span<const double> dy) {
    Vector image = program_.multiply_transposed(dy);
    const Vector of_rows = program_.multiply(dx);
    const Vector curvature = program_.multiply_quadratic(dx);
    add(image, -1, curvature);
    for (Index k = 0; k < first_row_; ++k) image[k] = weight_[k] * (image[k] - solve_.h[k] * dx[k]);
    image.resize(size());
    for (Index i = 0; i < length(dy); ++i) {
      image[first_row_ + i] =
          weight_[first_row_ + i] * (of_rows[i] + solve_.regularization * dy[i]);
    }
    program_.charge_each(size(), {.dense_multiply_adds = 2});
    return image;
  }

  void orthogonalize(Correction& next) {
    if (corrections_.empty()) return;
    Vector overlaps;
    for (const Correction& earlier : corrections_)
      overlaps.push_back(dot(earlier.image, next.image));
    overlaps = program_.combine({std::move(overlaps)}).sums;
    for (Index e = 0; e < length(corrections_); ++e) {
      const Correction& earlier = corrections_[e];
      add(next.step, -overlaps[e] / earlier.square, earlier.step);
      add(next.image, -overlaps[e] / earlier.square, earlier.image);
    }
  }

  double dot(std::span<const double> a, std::span<const double> b) {
    program_.charge_each(length(a), {.dense_multiply_adds = 1});
    return sparsecube::dot(a, b);
  }

  void add(std::span<double> to, double factor, std::span<const double> what) {
    for (Index k = 0; k < length(what); ++k) to[k] += factor * what[k];
    program_.charge_each(length(what), {.dense_multiply_adds = 1});
  }

  LocalProgram& program_;
  LinearSolve& solve_;
  Index first_row_;
  Vector weight_;
  Vector residual_;
  std::vector<Correction> corrections_;
};

}  // namespace

Refined refine(LocalProgram& program, LinearSolve& solve, double primal_allowance,
               double dual_allowance) {
  Refinement refinement(program, solve, primal_allowance, dual_allowance);
  double error = refinement.error();
  int idle_rounds = 0;
  int round = 0;
  for (; round < most_rounds && error > 1 && idle_rounds < most_idle_rounds; ++round) {
    refinement.improve();
    const double before = std::exchange(error, refinement.error());
    idle_rounds = error > 0.7 * before ? idle_rounds + 1 : 0;
  }
  return {round, error};
}

}  // namespace sparsecube
