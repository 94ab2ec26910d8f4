#include "algorithms/optimize/passes/logarithm_fit.hpp"

#include <algorithm>
#include <cmath>

namespace sparsecube {
namespace {

constexpr int most_reweightings = 10;
/// In binary digits. A number farther than this to its harmless side counts less and less.
constexpr double ordinary_distance = 3;

/// A chain needs a step for each link, which small programs can afford.
Count most_gradient_steps(Count numbers) {
  return std::clamp<Count>(2'000'000 / (numbers + 1), 100, 2000);
}

double logarithm_of(const LogarithmFit::Ratio& ratio, const std::vector<double>& sizes) {
  const double plain = sizes[ratio.times] - sizes[ratio.over];
  return ratio.unit < 0 ? plain : plain + sizes[ratio.times] - sizes[ratio.unit];
}

/// The transpose of logarithm_of.
void spread(const LogarithmFit::Ratio& ratio, double amount, std::vector<double>& sums) {
  sums[ratio.times] += amount;
  sums[ratio.over] -= amount;
  if (ratio.unit < 0) return;
  sums[ratio.times] += amount;
  sums[ratio.unit] -= amount;
}

}  // namespace

void LogarithmFit::add(Ratio ratio, double value, double weight, Harmless side) {
  numbers_.push_back(
      {ratio, side, static_cast<float>(std::log2(std::abs(value))), static_cast<float>(weight)});
}

const std::vector<double>& LogarithmFit::solve() {
  std::vector<float> weights;
  weights.reserve(numbers_.size());
  for (const Number& number : numbers_) weights.push_back(number.weight);
  // Along a chain, slight misfits add up.
  least_squares(weights, 1e-10);
  for (int round = 0; round < most_reweightings; ++round) {
    for (std::size_t k = 0; k < numbers_.size(); ++k) {
      const Number& number = numbers_[k];
      const double off =
          (number.logarithm + logarithm_of(number.ratio, logarithms_)) / ordinary_distance;
      const double harmless = number.side == Harmless::small ? -off : off;
      weights[k] = static_cast<float>(number.weight / (harmless > 1 ? harmless * harmless : 1));
    }
    if (least_squares(weights, 1e-6) < 1) break;
  }
  return logarithms_;
}

// Conjugate gradients on the normal equations, preconditioned by their diagonal.
double LogarithmFit::least_squares(const std::vector<float>& weights, double tolerance) {
  const Index count = length(logarithms_);
  const std::vector<double> before = logarithms_;
  std::vector<double> diagonal(count, 1e-9);
  std::vector<double> residual(count);
  for (std::size_t k = 0; k < numbers_.size(); ++k) {
    const Ratio& ratio = numbers_[k].ratio;
    spread(ratio, -weights[k] * (numbers_[k].logarithm + logarithm_of(ratio, logarithms_)),
           residual);
    diagonal[ratio.times] += (ratio.unit < 0 ? 1.0 : 4.0) * weights[k];
    diagonal[ratio.over] += weights[k];
    if (ratio.unit >= 0) diagonal[ratio.unit] += weights[k];
  }

  std::vector<double> direction(count);
  std::vector<double> image(count);
  double previous = 1;
  for (int step = 0; step < most_gradient_steps(length(numbers_)); ++step) {
    double error = 0;
    for (Index k = 0; k < count; ++k) error += residual[k] * residual[k] / diagonal[k];
    if (error <= tolerance * static_cast<double>(numbers_.size())) break;
    for (Index k = 0; k < count; ++k) {
      direction[k] = residual[k] / diagonal[k] + error / previous * direction[k];
      image[k] = 0;
    }
    double curvature = 0;
    for (std::size_t k = 0; k < numbers_.size(); ++k) {
      const double change = logarithm_of(numbers_[k].ratio, direction);
      spread(numbers_[k].ratio, weights[k] * change, image);
      curvature += weights[k] * change * change;
    }
    for (Index k = 0; k < count; ++k) {
      logarithms_[k] += error / curvature * direction[k];
      residual[k] -= error / curvature * image[k];
    }
    previous = error;
  }
  double largest = 0;
  for (Index k = 0; k < count; ++k)
    largest = std::max(largest, std::abs(logarithms_[k] - before[k]));
  return largest;
}

}  // namespace sparsecube
