#pragma once

#include <functional>
#include <vector>

namespace sparsecube {

struct BoundedProblem {
  std::vector<double> start, least, most;
  std::function<std::vector<double>(const std::vector<double>&)> residuals;
  double probe = 0.05;  ///< the step of the finite differences
  double scale = 0.05;  ///< residuals beyond this count by their size, not their square
  double pull = 0.01;   ///< the weight with which an unknown is drawn to the middle of its range
};

/// Minimizes a robust sum of the residuals within bounds, by Levenberg and Marquardt's method.
/// `report` gets the step's number and the mean loss.
std::vector<double> fit_least_squares(const BoundedProblem& problem, int steps,
                                      const std::function<void(int, double)>& report);

}  // namespace sparsecube
