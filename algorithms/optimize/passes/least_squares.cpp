#include "algorithms/optimize/passes/least_squares.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/entries.hpp"
#include "algorithms/sparse/host_factor.hpp"
#include "algorithms/sparse/vectors.hpp"

namespace sparsecube {
namespace {

constexpr int quick_steps = 30;
constexpr int patient_steps = 500;
constexpr double affordable_operations = 5e8;
constexpr double damping = 1e-12;
constexpr int damped_solves = 3;

/// A solution in the making, with what it leaves of r.
struct Estimate {
  std::vector<double> u;
  std::vector<double> left;

  bool within(double accuracy) const {
    return std::all_of(left.begin(), left.end(), [&](double r) { return std::abs(r) <= accuracy; });
  }
  void advance(double share, std::span<const double> direction, std::span<const double> image) {
    for (Index j = 0; j < length(u); ++j) u[j] += share * direction[j];
    for (Index i = 0; i < length(left); ++i) left[i] -= share * image[i];
  }
};

/// Hestenes and Stiefel (1952).
void conjugate_gradients(const SparseMatrix& b, Estimate& estimate, double accuracy, int steps) {
  std::vector<double> direction(b.columns());
  double previous = 1;
  for (int step = 0; step < steps && !estimate.within(accuracy); ++step) {
    const std::vector<double> gradient = multiply_transposed(b, estimate.left);
    const double slope = squared_length(gradient);
    if (!(slope > 1e-16 * squared_length(estimate.left))) return;
    for (Index j = 0; j < b.columns(); ++j) {
      direction[j] = gradient[j] + slope / previous * direction[j];
    }
    const std::vector<double> image = multiply(b, direction);
    estimate.advance(slope / squared_length(image), direction, image);
    previous = slope;
  }
}

/// Solves with [I Bᵀ; B -damping·I], unless that costs too much. Returns whether it did.
bool solve_directly(const SparseMatrix& b, Estimate& estimate, double accuracy) {
  const Index first_row = b.columns();
  const Index order = first_row + b.rows;
  std::vector<Entry> lower;
  for_each_entry(b, [&](Index i, Index j, double value) {
    lower.push_back({first_row + i, j, value});
  });
  for (Index k = 0; k < order; ++k) lower.push_back({k, k, k < first_row ? 1 : -damping});
  HostFactor factor({assemble(order, order, lower)}, HostFactor::Order::amd,
                    HostFactor::Pivots::of_either_sign);
  if (factor.operations() > affordable_operations || !factor.factorize()) return false;
  for (int solve = 0; solve < damped_solves && !estimate.within(accuracy); ++solve) {
    std::vector<double> step(first_row);
    step.insert(step.end(), estimate.left.begin(), estimate.left.end());
    factor.solve(step);
    step.resize(first_row);
    estimate.advance(1, step, multiply(b, step));
  }
  return true;
}

}  // namespace

std::vector<double> shortest_solution(const SparseMatrix& b, const std::vector<double>& r,
                                      double accuracy) {
  Estimate estimate{std::vector<double>(b.columns()), r};
  conjugate_gradients(b, estimate, accuracy, quick_steps);
  if (estimate.within(accuracy)) return estimate.u;
  const double left = squared_length(estimate.left);
  Estimate direct = estimate;
  if (solve_directly(b, direct, accuracy) && squared_length(direct.left) <= left) return direct.u;
  conjugate_gradients(b, estimate, accuracy, patient_steps);
  return estimate.u;
}

}  // namespace sparsecube
