#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>

namespace sparsecube {

/// Over the length of `a`. It charges no node.
inline double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline double squared_length(std::span<const double> v) { return dot(v, v); }

/// The larger, where NaN counts as infinite so that it cannot hide.
inline double worst_of(double so_far, double value) {
  return std::isnan(value) ? std::numeric_limits<double>::infinity() : std::max(so_far, value);
}

}  // namespace sparsecube
