#pragma once

#include <vector>

#include "sim/multicomputer.hpp"

namespace sparsecube {

/// Times kernels and one-node factorizations on all nodes at once, and fits prices and a cache.
void measure_prices(sim::Multicomputer& computer, sim::Machine& machine);

/// Times messages between the first and the last node, and sets the machine's costs of a message.
void measure_messages(sim::Multicomputer& computer, sim::Machine& machine);

/// A time that is taken to be the sum of some counts, each times an unknown cost.
struct Timing {
  std::vector<double> counts;
  double seconds = 0;
  double scale = 0;  ///< what an error in it is compared with
};

struct FittedCosts {
  std::vector<double> costs;
  double misfit = 0;  ///< the sum of the squared relative errors
};

/// Least squares with no cost below its entry of `least`.
FittedCosts fit_costs(const std::vector<Timing>& timings, const std::vector<double>& least);

double median_time(std::vector<double> times);

}  // namespace sparsecube
