#pragma once

#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// Finds sizes s that bring many numbers of the form value · s[times] / s[over] near 1. It fits
/// their logarithms by reweighted least squares, so that a few stray numbers don't drag the rest.
class LogarithmFit {
 public:
  /// The side of 1 on which a number may lie far off at almost no cost.
  enum class Harmless { small, large };

  struct Ratio {
    Index times = 0;
    Index over = 0;
    Index unit = -1;  ///< if given, the number has a further factor s[times] / s[unit]
  };

  explicit LogarithmFit(Index sizes) : logarithms_(sizes) {}

  void add(Ratio ratio, double value, double weight, Harmless side);

  /// The sizes' logarithms to base 2.
  const std::vector<double>& solve();

 private:
  struct Number {
    Ratio ratio;
    Harmless side;
    float logarithm;
    float weight;
  };

  /// Returns the largest change of a logarithm.
  double least_squares(const std::vector<float>& weights, double tolerance);

  std::vector<Number> numbers_;
  std::vector<double> logarithms_;
};

}  // namespace sparsecube
